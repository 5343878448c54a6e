"""The jobs that an earlier scheduler left with Slurm, as Snakemake noted them."""

import json
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from spikedyn.kit import PipelineError

POLL_SECONDS = 10


def settle(executor: str | None) -> None:
    """Leave no job of an earlier run that this one could start a second time.

    ``cluster-generic`` takes over each job that has a note, so the notes of ended jobs are
    dropped. No other executor can take one over, and so waits for it.
    """
    notes = _notes()
    if not notes or not shutil.which("squeue"):
        return
    queued = _queued(list(notes))
    if queued and executor == "cluster-generic":
        _say(f"Reattaching to Slurm jobs {' '.join(queued)}.")
    elif queued:
        _say(f"Waiting for Slurm jobs {' '.join(queued)} of an earlier run; scancel ends them.")
        while queued := _queued(queued):
            time.sleep(POLL_SECONDS)
    for job in notes.keys() - queued:
        for note in notes[job]:
            note.unlink(missing_ok=True)


def _notes() -> dict[str, list[Path]]:
    """The files that mark each job's outputs as incomplete, by its id."""
    notes = defaultdict(list)
    for path in filter(Path.is_file, Path(".snakemake/incomplete").rglob("*")):
        with suppress(ValueError):  # cut short by the kill
            if job := json.loads(path.read_bytes()).get("external_jobid"):
                notes[str(job)].append(path)
    return notes


def _queued(jobs: list[str]) -> list[str]:
    """Those that are pending or running. An id is ``NUMBER`` or ``NUMBER;CLUSTER``."""
    found = []
    for cluster in {job.partition(";")[2] for job in jobs}:
        ids = {job.partition(";")[0]: job for job in jobs if job.partition(";")[2] == cluster}
        command = ["squeue", *(["-M", cluster] if cluster else []), "-h", "-o", "%i"]
        answer = subprocess.run([*command, "-j", ",".join(ids)], capture_output=True, text=True)
        if answer.returncode and "Invalid job id" not in answer.stderr:
            raise PipelineError(
                f"squeue: {answer.stderr.strip()}; jobs of an earlier run may be queued, so try "
                "again, or delete .snakemake/incomplete if they are not"
            )
        found += [ids[word] for word in answer.stdout.split() if word in ids]
    return sorted(found)


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
