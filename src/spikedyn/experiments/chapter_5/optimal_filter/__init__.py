"""Decoders and a filter solved together, recovering a known time constant (thesis 5.1.6)."""
