"""A spiking Delay Network whose length is changed while it runs (thesis 6.1.5)."""
