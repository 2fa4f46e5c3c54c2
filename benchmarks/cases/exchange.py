"""Sixteen replicas of a tube with rods on two cores, beside two plain runs at once."""

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.timing import Result, compared
from pyclathrin import add_ladder
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example

REPLICAS, STEPS = 16, 20_000


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        example = find_example("rod-tube")
        ladder = example.write(Path(scratch, "ladder"), {"steps": STEPS})
        add_ladder(ladder, "c_rod", np.linspace(0.18, 0.22, REPLICAS).tolist())
        plain = [example.write(Path(scratch, n), {"steps": STEPS * REPLICAS // 2}) for n in "ab"]
        start = time.perf_counter()
        run_folder(ladder, ranks=2)
        middle = time.perf_counter()
        list(pool.map(run_folder, plain))
        yield compared("two plain runs", middle - start, time.perf_counter() - middle, "s")
