"""The error of the Padé approximants, by order and frequency (Figure 6.8)."""
