"""nengolib's name for a network."""

import nengo


class Network(nengo.Network):
    """A `nengo.Network`.

    nengolib's class spread encoders and evaluation points evenly by default. Nengo 4 does that
    itself, so nothing is overridden.
    """
