"""The real nengolib as a witness: the same cases, run on it and on spikedyn."""
