"""The example `rupture` on the GPU against one core of the same machine, by LAMMPS's own clock."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

from benchmarks.timing import Result, compared
from pyclathrin import SimulationError
from pyclathrin.engine.gpu import card_name, shared_card
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example

# The steps between rows of the log, changes of the coefficients, and frames.
OUTPUT = {
    "sparse": {"thermo_every": 1000, "adapt_every": 100, "dump_every": 100_000},
    "default": {"thermo_every": 200, "adapt_every": 10, "dump_every": 4000},
}
CASES = [(n, output) for n in (9600, 96_000) for output in OUTPUT]
RUNS = 14  # of the first case, that share the card
WARM_UP = 5000  # steps in which the rods stiffen
STEPS = 20_000  # on the GPU


def run() -> Iterator[Result]:
    try:
        card = card_name()
    except SimulationError as cause:
        yield {"skipped": str(cause)}
        return
    with tempfile.TemporaryDirectory() as scratch:
        for n, output in CASES:
            folder = warm_folder(Path(scratch, f"{n}-{output}"), n, output)
            ours, core = time_of_a_step(folder, "gpu", STEPS), time_on_a_core(folder, n)
            yield compared("one core", ours, core, "us/step", n=n, output=output, card=card)
            if (n, output) == CASES[0]:
                yield compared("one run", time_when_shared(folder), ours, "us/step", n=n, runs=RUNS)


def warm_folder(folder: Path, n: int, output: str) -> Path:
    """The rods are too straight to tear the vesicle, so the work of a step stays the same."""
    knobs = {"n": n, "rods": n // 50 * 4, "eps": 7, "settle_attraction": 2, "c_rod": 0.1}
    start = {"settle_steps": WARM_UP, "steps": WARM_UP, "device": "gpu"}
    run_folder(find_example("rupture").write(folder, knobs | OUTPUT[output] | start))
    return folder


def time_of_a_step(warm: Path, device: str, steps: int) -> float:
    """Return it in microseconds, from a copy of the folder."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(warm, Path(scratch, "copy"))
        run_folder(folder, {"steps": WARM_UP + steps, "device": device})
        seconds = re.findall(r"Loop time of (\S+)", (folder / "thermo.log").read_text())[-1]
    return 1e6 * float(seconds) / steps


def time_on_a_core(warm: Path, n: int) -> float:
    return time_of_a_step(warm, "cpu", 4 * 10**7 // n)


def time_when_shared(warm: Path) -> float:
    """Return the time of the slowest of several runs at once, over the steps of all."""
    with (
        shared_card(RUNS) as environment,
        mock.patch.dict(os.environ, environment),
        ThreadPoolExecutor(RUNS) as pool,
    ):
        return max(pool.map(lambda _: time_of_a_step(warm, "gpu", 2 * STEPS), range(RUNS))) / RUNS
