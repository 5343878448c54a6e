"""Run a tiny network on a board: ``python -m spikedyn.hardware.selftest BOARD [REPORT]``."""

import argparse
import sys
import traceback
from importlib import import_module
from pathlib import Path

from spikedyn.hardware.boards import PASSED, SDKS


def _represent_a_constant(board: str) -> None:
    # After the SDK's own import, so that a broken one is reported at once.
    import nengo

    from spikedyn.hardware.backends import run

    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(64, 1, max_rates=nengo.dists.Uniform(100, 120))
        nengo.Connection(nengo.Node(0.5), pool)
        probe = nengo.Probe(pool)
    decoded = run(network, 0.3, board)[probe][150:].mean()
    if not abs(decoded - 0.5) < 0.4:
        raise RuntimeError(f"an input of 0.5 was decoded as {decoded:.2g}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("board", choices=SDKS)
    parser.add_argument("report", nargs="?", type=Path, help="a file for the one-line verdict")
    args = parser.parse_args()
    verdict = f"{SDKS[args.board]} does not import"
    try:
        import_module(SDKS[args.board])
        verdict = "a test network failed"
        _represent_a_constant(args.board)
        verdict = PASSED
    except Exception as error:
        traceback.print_exc()
        verdict += f": {type(error).__name__}: {' '.join(str(error).split())[:300]}"
    print(verdict)
    if args.report:
        args.report.write_text(verdict, encoding="utf-8")
    return int(verdict != PASSED)


if __name__ == "__main__":
    sys.exit(main())
