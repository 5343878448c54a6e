"""Chapter 4: dynamics as a language."""
