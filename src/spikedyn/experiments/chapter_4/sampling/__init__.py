"""Uniform, scattered and Leech-lattice encoders and evaluation points (section 4.1)."""
