"""Two ranks and two threads beside one core, by the wall clock: it needs an idle machine."""

import tempfile
import time
from collections.abc import Iterator

from benchmarks.parallel import jobs
from benchmarks.processes import least_loop_seconds
from benchmarks.timing import Result, compared
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example

TWO_CORES = ({"ranks": 2, "threads": 1}, {"ranks": 1, "threads": 2})


def run() -> Iterator[Result]:
    for job in jobs():
        one = least_loop_seconds(job.folder, job.set_up, job.steps, 1, 1)
        for cores in TWO_CORES:
            two = least_loop_seconds(job.folder, job.set_up, job.steps, **cores)
            details = {"model": job.model, "particles": job.particles, **cores}
            yield compared("one core", two, one, "s", **details)
    one = _on_rate_seconds(1, 1)
    for cores in TWO_CORES:
        yield compared("one core", _on_rate_seconds(**cores), one, "s", model="subunit", **cores)


def _on_rate_seconds(ranks: int, threads: int) -> float:
    """The trials are the same on any number of cores."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = find_example("on-rate").write(scratch, {"off_budget": 0, "constant_error": 1})
        start = time.perf_counter()
        run_folder(folder, ranks=ranks, threads=threads)
        return time.perf_counter() - start
