"""Tuned loops for the networks. Each is called by a plain function in the folder above."""
