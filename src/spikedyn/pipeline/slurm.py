"""Dealing with the jobs that a killed run left in Slurm's queue."""

import shutil
import subprocess
import sys
import time

from spikedyn.kit import PipelineError
from spikedyn.pipeline import snakemake_internals

POLL_SECONDS = 10


def settle(executor: str | None) -> None:
    """Make sure that this run does not submit a job again that an earlier run left in the queue.

    The executor ``cluster-generic`` reattaches to each job that Snakemake has a note of, so the
    notes of ended jobs are deleted. No other executor can reattach, so the run waits for the jobs.
    """
    notes = snakemake_internals.submitted_jobs()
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


def _queued(jobs: list[str]) -> list[str]:
    """The jobs that are pending or running. An id is ``NUMBER`` or ``NUMBER;CLUSTER``."""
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
