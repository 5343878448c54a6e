"""The time loop: a walk over a table of the instructions that `spikedyn.engine.opcodes` lists."""

from spikedyn.engine.kernels import (
    convolution,
    input_output,
    learning,
    lif,
    linear,
    neurons,
    sharing,
)
from spikedyn.engine.kernels.primitives import Integers, floats, integers, kernel, spliced
from spikedyn.engine.opcodes import ASKED, LEFT, LENGTH, ROW, TABLE, WIDTH, Op

# After an instruction: go on; call Python, then go on; call Python, then try it again; or jump over
# as many rows as its length says.
_NEXT, _CALL, _RETRY, _JUMP = range(4)


@spliced
def _execute_model(row: Integers) -> None:
    op, n, y, x, p = row[0], row[1], floats(row[2]), floats(row[3]), floats(row[4])
    d, e, f, g = row[5], row[6], row[7], row[8]
    if op == Op.LIF:
        lif.lif(n, y, x, p, floats(d), floats(e))
    elif op == Op.LIF_RATE:
        neurons.lif_rate(n, y, x, p)
    elif op == Op.ADAPT:
        neurons.adapt(n, y, x, p)
    elif op == Op.IZHIKEVICH:
        neurons.izhikevich(n, y, x, p, floats(d), floats(e))
    elif op == Op.SIGMOID:
        neurons.sigmoid(n, y, x, p[0])
    elif op == Op.TANH:
        neurons.tanh(n, y, x, p[0])
    elif op == Op.RECTIFY:
        neurons.rectify(n, y, x, p[0])
    elif op == Op.INTEGRATE_AND_FIRE:
        neurons.integrate_and_fire(n, y, x, p, floats(d))
    elif op == Op.RANDOM_SPIKES:
        neurons.random_spikes(n, y, x, p, integers(d), e, f, integers(g))
    elif op == Op.OUTER:
        learning.outer(n, y, x, p, d, floats(e)[0])
    elif op == Op.BCM:
        learning.bcm(n, y, x, p, d, floats(e), floats(f)[0])
    elif op == Op.OJA:
        learning.oja(n, y, x, p, d, floats(e), floats(f))
    elif op == Op.RLS:
        learning.rls(n, y, x, p, d, floats(e), floats(f), floats(g))
    elif op == Op.SETTLE_RLS:
        learning.settle_rls(n, y, x)
    elif op == Op.VOJA:
        learning.voja(n, y, x, p, d, floats(e), floats(f), floats(g)[0])
    elif op == Op.TRIANGLE:
        linear.triangle(n, y, x, p, floats(d), floats(e), floats(f), g)
    elif op == Op.ADD_CONVOLVED:
        convolution.add_convolved(n, y, x, p, integers(d), integers(e), integers(f), floats(g))


@spliced
def _execute(row: Integers) -> int:
    op, n, y, x, z = row[0], row[1], floats(row[2]), floats(row[3]), floats(row[4])
    if op == Op.FILL:
        linear.fill(n, y, x[0])
    elif op == Op.COPY:
        linear.copy(n, y, x)
    elif op == Op.ADD:
        linear.add_scaled(n, y, x, 1.0)
    elif op == Op.ADD_SCALED:
        linear.add_scaled(n, y, x, z[0])
    elif op == Op.ADD_PRODUCT:
        linear.add_product(n, y, x, z)
    elif op == Op.MOVE:
        linear.move(n, y, x, integers(row[4]), integers(row[5]), row[6])
    elif op == Op.ADD_PICKED:
        linear.add_picked(n, y, x, z, integers(row[5]))
    elif op == Op.ADD_NEARBY:
        linear.add_nearby(n, y, x, z, integers(row[5]), integers(row[6]), floats(row[7]), row[8])
    elif op == Op.ADD_NARROW:
        linear.add_narrow(n, y, x, z, row[5], integers(row[6]))
    elif op == Op.ADD_BY_ROWS:
        linear.add_by_rows(n, y, x, z, row[5])
    elif op == Op.ADD_BY_COLUMNS:
        linear.add_by_columns(n, y, x, z, row[5], integers(row[6]))
    elif op == Op.ADD_SPARSE:
        linear.add_sparse(n, y, x, z, integers(row[5]), integers(row[6]), integers(row[7]))
    elif op == Op.ADD_BLOCKS:
        linear.add_blocks(n, y, x, z, integers(row[5]), row[6], row[7])
    elif op == Op.LOWPASS:
        linear.lowpass(n, y, x, z, floats(row[5]))
    elif op == Op.DELAY:
        linear.delay(n, y, x, z, row[5], floats(row[6]))
    elif op == Op.TICK:
        input_output.tick(integers(row[2]), x, z[0])
    elif op == Op.LOOK_UP:
        input_output.look_up(n, y, x, row[4], floats(row[5])[0], floats(row[6]))
    elif op == Op.PYTHON:
        return _CALL
    elif op == Op.PLAY:
        return _NEXT if input_output.play(n, y, integers(row[3])) else _RETRY
    elif op == Op.RECORD:
        return (
            _NEXT if input_output.record(n, y, integers(row[3]), z[0], integers(row[5])) else _RETRY
        )
    elif op in (Op.ACCEPT, Op.FINITE):
        if not input_output.finite(n, y):
            return _CALL
        if op == Op.ACCEPT:
            linear.copy(n, x, y)
    elif op == Op.CHECKSUM:
        return _NEXT if input_output.unchanged(n, integers(row[2]), integers(row[3])) else _CALL
    elif op == Op.OFFER:
        sharing.offer(integers(row[2]))
    elif op == Op.TAKE:
        return _NEXT if sharing.take(integers(row[2])) else _JUMP
    elif op == Op.FINISH:
        sharing.finish(integers(row[2]))
    elif op == Op.AWAIT:
        return _NEXT if sharing.finished(integers(row[2])) else _RETRY
    else:
        _execute_model(row)
    return _NEXT


@kernel
def walk(address: int) -> None:
    """Make the passes that the control block at `address` asks for, or stop to ask for Python."""
    control = integers(address)
    table, length, row = control[TABLE], control[LENGTH], control[ROW]
    while control[LEFT] > 0:
        while row < length:
            words = integers(table + 8 * WIDTH * row)
            outcome = _execute(words)
            if outcome == _JUMP:
                row += words[1]
            elif outcome != _NEXT:
                control[ASKED], control[ROW] = row, row + (outcome == _CALL)
                return
            row += 1
        row = 0
        control[LEFT] -= 1
    control[ASKED] = -1
