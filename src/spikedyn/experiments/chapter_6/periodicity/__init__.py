"""Detecting repeated patterns from the Delay Network's state (Figures 6.16 and 6.17)."""
