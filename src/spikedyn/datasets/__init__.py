"""Data that the experiments read or generate."""
