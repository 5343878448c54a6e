"""The check that the FORCE methods can learn: a decaying oscillation (Section 6.2.2)."""
