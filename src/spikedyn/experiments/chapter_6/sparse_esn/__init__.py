"""Sparse echo state networks against the Delay Network, by cost (thesis 6.2.1)."""
