"""Nengo's progress bar, without the wait at its end."""

import threading
from typing import Any

from nengo.utils import progress


class ProgressTracker(progress.ProgressTracker):
    """Nengo's finishes its nap of 0.1 s before it closes, which outlasts many a build and run."""

    def __enter__(self) -> Any:
        self._done = threading.Event()
        return super().__enter__()

    def __exit__(self, *raised: Any) -> None:
        self._done.set()
        super().__exit__(*raised)

    def update_loop(self) -> None:
        """Show the present stage, or else the whole, until the end."""
        while not self._done.is_set():
            stage = self.sub_progress
            self.progress_bar.update(stage if stage and not stage.finished else self.total_progress)
            self._done.wait(self.update_interval)
