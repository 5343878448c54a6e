"""Chapter 5: extensions."""
