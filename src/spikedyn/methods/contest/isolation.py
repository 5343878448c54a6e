"""Running a method in a process of its own, so that a hang or a crash ends only that method."""

import faulthandler
import multiprocessing
import pickle
import sys
import traceback
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any, TypeVar

import nengo

from spikedyn.methods.contest.fitting import MethodError

T = TypeVar("T")
Report = Callable[[int, int], None]
_STARTING = 300  # seconds for a new interpreter to import what the work needs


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

    Raises
    ------
    MethodError
        If the work raises, ends its process, or is silent for `seconds`.
    """
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = _start(partial(_serve, work, seconds), theirs)
    theirs.close()
    try:
        ours.poll(_STARTING)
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
            if kind == "progress" and progress:
                progress(*content)
        raise MethodError(f"gave no answer in {seconds:.0f} s; if it is only slow, raise seconds")
    finally:
        child.kill()
        child.join()
        ours.close()


def _start(serve: Callable[[Any], None], pipe: Any) -> Any:
    """A started process that calls ``serve(pipe)``. Only on Linux is it safe to fork."""
    if sys.platform == "linux":
        child: Any = multiprocessing.get_context("fork").Process(target=serve, args=(pipe,))
        child.start()
        return child
    import cloudpickle  # unlike pickle, it carries a class that a notebook or a script defines

    settings = {section: dict(nengo.rc[section]) for section in nengo.rc.sections()}
    arguments = cloudpickle.dumps(serve), settings, pipe
    child = multiprocessing.get_context("spawn").Process(target=_resume, args=arguments)
    # The child would otherwise run the user's script again, from its first line.
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        child.start()
    finally:
        sys.modules["__main__"] = script
    return child


def _resume(pickled: bytes, settings: dict[str, dict[str, str]], pipe: Any) -> None:
    """Serve in a new interpreter, with the parent's settings of Nengo and not those of a file."""
    nengo.rc.clear()
    nengo.rc.read_dict(settings)
    pickle.loads(pickled)(pipe)


def _serve(work: Callable[[Report], Any], seconds: float, pipe: Any) -> None:
    def watch() -> None:
        """End a hung child even if its parent was killed, and so cannot."""
        faulthandler.dump_traceback_later(2 * seconds + 10, exit=True, file=2)

    def report(done: int, total: int) -> None:
        watch()
        pipe.send(("progress", (done, total)))

    watch()
    pipe.send(("started", None))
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
