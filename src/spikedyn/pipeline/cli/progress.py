"""A progress bar that weighs each job by its expected cost."""

import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from tqdm import tqdm

from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.report.presentation import duration

_TRUST = 0.25  # the first estimate of the speed counts like this share of the run
_LINE_EVERY = 30.0  # seconds, where the output is not a terminal


@dataclass
class _Job:
    name: str
    seconds: float
    share_file: Path
    started: float

    def share(self, now: float) -> float:
        """How far the job says it is. If it says nothing, this is a guess from the clock."""
        with suppress(OSError, ValueError):
            return min(max(float(self.share_file.read_text()), 0), 0.99)
        return (now - self.started) / (now - self.started + self.seconds)


class Bar:
    """Shows the progress and the time left of `jobs` jobs.

    Their costs add up to `seconds`, and the run is `expected` to last so many seconds. `remark` is
    shown after the count of jobs.
    """

    def __init__(self, seconds: float, jobs: int, expected: float) -> None:
        self.seconds, self.jobs, self.expected = seconds, jobs, expected
        self.remark = ""
        self.unfinished, self._done = jobs, 0.0
        self._running: dict[int, _Job] = {}
        self._started = time.monotonic()
        self._closed = threading.Event()
        self._bar = tqdm(
            total=seconds,
            bar_format="{percentage:3.0f}% |{bar:20}| {desc}",
            disable=not sys.stderr.isatty(),
            dynamic_ncols=True,
        )
        self._ticker = threading.Thread(target=self._tick, daemon=True)
        self._ticker.start()

    def start(self, number: int, name: str, seconds: float, log: str) -> None:
        """Note that a job has started."""
        share_file = console.share_file(Path(log).absolute())
        share_file.unlink(missing_ok=True)  # a killed job's
        self._running[number] = _Job(name, seconds, share_file, time.monotonic())

    def end(self, number: int) -> None:
        """Note that a job has succeeded."""
        if job := self._running.pop(number, None):
            self._done += job.seconds
            self.unfinished -= 1

    def drop(self, number: int) -> None:
        """Note that a job has failed."""
        self._running.pop(number, None)

    def close(self) -> None:
        """Show the last state, and stop."""
        self._closed.set()
        self._ticker.join()
        self._show()
        self._bar.close()

    def state(self, now: float) -> tuple[float, float]:
        """The expected seconds of the work done, and the time left at the speed so far."""
        running = [(job.seconds, job.share(now)) for job in list(self._running.values())]
        done = self._done + sum(seconds * share for seconds, share in running)
        elapsed = now - self._started
        pace = (elapsed + _TRUST * self.expected) / (done + _TRUST * self.seconds)
        return done, max(self.seconds - done, 0) * pace

    def _tick(self) -> None:
        while not self._closed.wait(_LINE_EVERY if self._bar.disable else 0.5):
            self._show()

    def _show(self) -> None:
        now = time.monotonic()
        done, left = self.state(now)
        text = f"{self.jobs - self.unfinished}/{self.jobs} jobs{self.remark}"
        text += f" in {timedelta(seconds=round(now - self._started))}"
        if not self._closed.is_set():
            names = dict.fromkeys(job.name for job in list(self._running.values()))
            text += f", {duration(left)} left: {', '.join(list(names)[:4])}"
        if self._bar.disable:
            print(f"{done / self.seconds:4.0%} {text}", file=sys.stderr, flush=True)
        else:
            self._bar.n = min(done, self.seconds)
            self._bar.set_description_str(text)
