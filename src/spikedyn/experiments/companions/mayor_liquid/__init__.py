"""Many inputs in one liquid (Mayor and Gerstner, 2005), and delay networks on that task."""
