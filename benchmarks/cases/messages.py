"""What each of two ranks hands to MPI in a step, at the paper's size and at ten times that."""

import os
import re
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks.parallel import Job, jobs
from benchmarks.timing import Result
from pyclathrin.core.arrays import Floats
from pyclathrin.engine.launch import start_process

STEPS = 120  # some neighbour builds, and whole periods of flips


def run() -> Iterator[Result]:
    if sys.platform != "linux":
        yield {"peer": None, "ratio": None, "skipped": "it preloads a library, as on Linux"}
        return
    with tempfile.TemporaryDirectory() as scratch:
        counter, source = Path(scratch, "traffic.so"), Path(__file__).parents[1] / "traffic.cpp"
        headers = Path(sysconfig.get_path("data"), "include")
        options = ["-shared", "-fPIC", "-DMPICH_SKIP_MPICXX", f"-I{headers}", "-o", str(counter)]
        subprocess.run([os.environ.get("CXX", "c++"), *options, str(source)], check=True)
        for job in jobs():
            steps = min(STEPS, job.steps)
            each = (_traffic(job, steps, counter) - _traffic(job, 0, counter)) / steps
            counts = dict(zip(("messages", "collectives", "bytes"), each.round(1), strict=True))
            yield {
                "peer": None,
                "ratio": None,
                "model": job.model,
                "particles": job.particles,
            } | counts


def _traffic(job: Job, steps: int, counter: Path) -> Floats:
    """Return the mean over the ranks of their messages, collective calls and bytes."""
    (job.folder / "in.traffic").write_text(f"{job.set_up}run {steps} post no\n")
    with mock.patch.dict(os.environ, LD_PRELOAD=str(counter)):
        screen = start_process(["-in", "in.traffic"], job.folder, ranks=2).communicate()[0]
    first, second = np.array(re.findall(r"traffic (\d+) (\d+) (\d+)", screen), float)
    return np.asarray((first + second) / 2)
