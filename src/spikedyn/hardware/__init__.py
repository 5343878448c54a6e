"""Loihi and Braindrop: finding a board, and running a Nengo network on it or on a stand-in.

`spikedyn.hardware.backends.run` is the way in. Nothing is imported here, since planning a
pipeline run loads `boards` and `capacity`, and must not load Nengo. The modules in
`worker.MODULES` also run in a board's own interpreter, and so keep to Python 3.8.
"""
