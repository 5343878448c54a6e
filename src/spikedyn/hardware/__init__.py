"""Loihi and Braindrop: finding a board, and running a Nengo network on it or on a stand-in.

Start with `spikedyn.hardware.backends.run`. This file imports nothing, because the pipeline's
planner loads `boards` and `capacity` and must not load Nengo. The files in `worker.FILES` also run
in a board's own interpreter, so they must work on Python 3.8.
"""
