"""Chapter 7: neuromorphic hardware."""
