"""What the compiled kernels of every package share."""
