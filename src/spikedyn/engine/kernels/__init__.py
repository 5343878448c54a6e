"""The Numba code. It works on raw addresses, so one compilation serves every model."""
