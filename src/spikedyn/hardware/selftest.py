"""Run a tiny network on a board: ``python -m spikedyn.hardware.selftest BOARD [REPORT]``."""

import argparse
import subprocess
import sys
from pathlib import Path

from spikedyn.hardware.boards import PASSED, SDKS, staged


def main() -> int:
    """Test a board with no time limit, and with all that its SDK prints."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("board", choices=SDKS)
    parser.add_argument("report", nargs="?", type=Path, help="a file for the one-line verdict")
    parser.add_argument("--python", default="", help="the interpreter that has the SDK")
    args = parser.parse_args()
    with staged(args.python) as (folder, command, options):
        report = folder / "report"
        try:
            status = subprocess.call([*command, args.board, str(report)], **options)
        except OSError as error:
            parser.error(f"cannot start {args.python}: {error.strerror}")
        verdict = report.read_text(encoding="utf-8") if report.exists() else "no verdict"
    print(verdict)
    if args.report:
        args.report.write_text(verdict, encoding="utf-8")
    return int(status != 0 or verdict != PASSED)


if __name__ == "__main__":
    sys.exit(main())
