"""Running a method in a process of its own, so that a hang or a crash ends only that method."""

import faulthandler
import multiprocessing
import sys
import traceback
from collections.abc import Callable
from typing import Any, TypeVar

from spikedyn.methods.contest.fitting import MethodError

T = TypeVar("T")
Report = Callable[[int, int], None]


def describe(error: BaseException) -> str:
    """One line that says why a method failed."""
    text = str(error) if isinstance(error, MethodError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())


def patience(seconds: float, rows: int) -> float:
    """The time after which a fit counts as hung: `seconds`, and 5 ms for each row of data."""
    return seconds + 0.005 * rows


def isolated(work: Callable[[Report], T], seconds: float, progress: Report | None = None) -> T:
    """The result of ``work(report)`` in a child process.

    The work calls ``report(done, total)`` to show that it is alive, and `progress` hears of that.
    Outside Linux, `work` must be picklable.

    Raises
    ------
    MethodError
        If the work raises, ends its process, or is silent for `seconds`.
    """
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(work, seconds, theirs))
    child.start()
    theirs.close()
    try:
        while ours.poll(seconds):
            try:
                kind, content = ours.recv()
            except EOFError:
                child.join(seconds)
                raise MethodError(f"ended its process, with the code {child.exitcode}") from None
            if kind == "result":
                return content
            if kind == "error":
                raise content
            if progress:
                progress(*content)
        raise MethodError(f"gave no answer in {seconds:.0f} s; if it is only slow, raise seconds")
    finally:
        child.kill()
        child.join()
        ours.close()


def _serve(work: Callable[[Report], Any], seconds: float, pipe: Any) -> None:
    def watch() -> None:
        """End a hung child even if its parent was killed, and so cannot."""
        faulthandler.dump_traceback_later(2 * seconds + 10, exit=True, file=2)

    def report(done: int, total: int) -> None:
        watch()
        pipe.send(("progress", (done, total)))

    watch()
    message: tuple[str, Any]
    try:
        message = "result", work(report)
    except BaseException as error:  # a method may even call sys.exit
        if not isinstance(error, MethodError):
            traceback.print_exc()
        failure = MethodError(describe(error))
        failure.passing = isinstance(error, MemoryError | OSError)
        message = "error", failure
    sys.stdout.flush()
    sys.stderr.flush()
    pipe.send(message)
