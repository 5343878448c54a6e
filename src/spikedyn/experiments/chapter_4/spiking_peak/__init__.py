"""The peak detector of section 4.2.1, in spiking neurons."""
