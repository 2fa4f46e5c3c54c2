"""Processor time to an independent sample of n_qθ on a tube: equilibrium sampling, and the paper's.

The tube has the paper's radius and half its length, and its guests have k_r = 4. Straight rods lie
along it, and those with CR = 1.5 lie round it but have not yet gathered.
"""

import tempfile
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.timing import Result, children_seconds, compared
from pyclathrin import Run, new, simulate
from pyclathrin.measure import membranes
from pyclathrin.measure.statistics import statistical_inefficiency
from pyclathrin.models.meshless.membrane import LIPID

TUBE = {"n": 1200, "length": 24, "k_r": 4, "thermo_every": 1000}
PEER = "the paper's dynamics"
LAG = 4  # frames, after which a particle has stopped rattling among its neighbours


def run() -> Iterator[Result]:
    slow = {"sampling": "dynamics", "steps": 100_000, "dump_every": 1000}
    fast = {"sampling": "equilibrium", "steps": 100_000, "dump_every": 1000}
    swapped = fast | {"steps": 50_000, "dump_every": 100}
    inclusions = {"rods": 0, "inclusions": 200, "c_rod": 0}
    ours, theirs = (
        _seconds(_correlated, swapped | inclusions),
        _seconds(_diffusing, slow | inclusions),
    )
    yield compared(PEER, ours, theirs, "s", guests="inclusions")
    for guests, c_rod in (("rods", 0), ("curved rods", 0.15)):
        rods = {"rods": 20, "c_rod": c_rod}
        ours, theirs = (_seconds(_diffusing, own | rods) for own in (fast, slow))
        yield compared(PEER, ours, theirs, "s", guests=guests)


def _seconds(frames_per_sample: Callable[[Run], float], knobs: dict[str, Any]) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        folder = new("rod-tube", f"{scratch}/run", **TUBE, **knobs)
        before = children_seconds()
        finished = simulate(folder)
        seconds = children_seconds() - before
        return seconds / len(finished.frames) * frames_per_sample(finished)


def _correlated(finished: Run) -> float:
    modes = finished.measure(membranes.tube, start=len(finished.frames) // 10)
    return statistical_inefficiency(modes["n_theta"] ** 2)


def _diffusing(finished: Run) -> float:
    """Guests that diffuse round the tube with D renew |n_qθ|² in the time 1 / 4D.

    That takes far shorter runs than the correlation itself. An attraction would lengthen it.
    """
    across = np.array([membranes.centred(frame) for frame in finished.frames])
    angles = np.unwrap(np.arctan2(across[..., 1], across[..., 0]), axis=0)
    angles -= angles.mean(axis=1, keepdims=True)  # turning the whole tube changes nothing
    guests = angles[len(angles) // 10 :, finished.frames[0].types != LIPID]
    near, far = (np.mean((guests[lag:] - guests[:-lag]) ** 2) for lag in (LAG, 2 * LAG))
    return float(2 * LAG / (4 * (far - near)))
