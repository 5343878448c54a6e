"""The methods of `spikedyn.methods` on equal terms. These experiments run only on request."""
