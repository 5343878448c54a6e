"""The format of instructions, which the Python side and the compiled loop share.

An instruction is a row of `WIDTH` integers: an `Op`, a length, and operands, which are addresses
or counts in its kernel's order.
"""

from enum import IntEnum, auto

WIDTH = 9
LANES = 8  # the floats in a vector
PANEL = 3 * LANES  # the columns of a tuning matrix that are stored together
SETTLING = 256  # the neurons that are simulated together to find their rates

# The words of a walk's control block: the table's address and length, the next row, the passes
# left (this one included), and the row that asked for Python, or -1 at the end.
TABLE, LENGTH, ROW, LEFT, ASKED = range(5)


class Op(IntEnum):
    # These may return to Python.
    PYTHON = auto()
    PLAY = auto()
    RECORD = auto()
    ACCEPT = auto()
    FINITE = auto()
    CHECKSUM = auto()
    AWAIT = auto()
    # These never do.
    OFFER = auto()
    TAKE = auto()
    FINISH = auto()
    SKIP = auto()
    TICK = auto()
    LOOK_UP = auto()
    FILL = auto()
    COPY = auto()
    ADD = auto()
    ADD_SCALED = auto()
    ADD_PRODUCT = auto()
    MOVE = auto()
    ADD_PICKED = auto()
    ADD_NEARBY = auto()
    ADD_NARROW = auto()
    ADD_BY_ROWS = auto()
    ADD_BY_COLUMNS = auto()
    ADD_SPARSE = auto()
    ADD_BLOCKS = auto()
    ADD_CONVOLVED = auto()
    LOWPASS = auto()
    DELAY = auto()
    TRIANGLE = auto()
    LIF = auto()
    LIF_RATE = auto()
    ADAPT = auto()
    IZHIKEVICH = auto()
    SIGMOID = auto()
    TANH = auto()
    RECTIFY = auto()
    INTEGRATE_AND_FIRE = auto()
    RANDOM_SPIKES = auto()
    OUTER = auto()
    BCM = auto()
    OJA = auto()
    RLS = auto()
    SETTLE_RLS = auto()
    VOJA = auto()
