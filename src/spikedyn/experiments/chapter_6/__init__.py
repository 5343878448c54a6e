"""Chapter 6: the Delay Network."""
