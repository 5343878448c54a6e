"""Chapter 3: analysis of the NEF."""
