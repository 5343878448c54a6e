"""Running a network on Loihi or on its emulator, through nengo-loihi.

`adaptation` rewires the network for the chip, and `driver` then builds and runs it.
"""
