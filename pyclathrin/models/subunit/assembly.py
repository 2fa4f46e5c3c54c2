"""Net assembly of a microtubule by kinetic Monte Carlo (VanBuren, Odde and Cassimeris 2002)."""

import math
import random
from bisect import bisect
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np
from pydantic import Field

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Finite, Natural, Parameters, Positive, checked
from pyclathrin.models.subunit.tips import PROTOFILAMENTS

LAST = PROTOFILAMENTS - 1


class Assembly(Parameters):
    """The rates at a tip. A penalty divides the rate of addition beside lateral neighbours."""

    k_on: Positive = Field(default=4.0, description="of a site with no neighbour, in 1/uM/s")
    concentration: Positive = Field(default=6.5, description="in uM")
    longitudinal: Finite = Field(default=-6.8, description="free energy of that bond, in kT")
    lateral: Finite = Field(default=-5.7, description="the same, in kT")
    penalties: tuple[Positive, Positive] = (1.0, 1.0)  # for one and two neighbours
    slows_loss: bool = True  # whether a penalty divides that of loss too, and keeps the equilibrium


@dataclass(frozen=True)
class Growth:
    """A row for each sampled time."""

    times: Floats  # s
    lengths: Ints  # dimers that each protofilament has gained
    additions: Ints  # so far, on all protofilaments

    @property
    def neighbours(self) -> Floats:
        """Of the site on top of each protofilament. At the seam a neighbour may count a half."""
        rows = self.lengths.tolist()
        return np.array([[_halves(row, k, row[k]) / 2 for k in range(LAST + 1)] for row in rows])


def grow(seconds: int, seed: int = 1, **parameters: Any) -> Growth:
    """Grow one tip from a blunt start, with no hydrolysis, and sample it every second.

    The parameters are k_on, concentration, longitudinal, lateral, penalties and slows_loss. Only
    the last dimer of a protofilament can leave.
    """
    model = Assembly.parse(parameters, ["seed"])
    seconds = checked("seconds", seconds, Count)
    if max(model.longitudinal, model.longitudinal + 2 * model.lateral) > 100:
        raise InputError("The free energies of the bonds must add up to less than 100 kT.")
    # By the number of half neighbours; the penalty for an odd number is the geometric mean.
    halves = np.arange(5)
    k_on = model.k_on / np.exp(np.interp(halves, [0, 2, 4], np.log([1, *model.penalties])))
    gain = (k_on * model.concentration).tolist()
    scale = k_on if model.slows_loss else model.k_on
    loss = (scale * 1e6 * np.exp(model.longitudinal + model.lateral * halves / 2)).tolist()

    # One event at a time in plain Python, where the standard generator is the faster one.
    uniform = random.Random(checked("seed", seed, Natural)).random
    lengths, rates = [0] * PROTOFILAMENTS, [0.0] * (2 * PROTOFILAMENTS)
    samples: list[list[int]] = []
    time, additions, changed = 0.0, 0, tuple(range(PROTOFILAMENTS))
    while len(samples) <= seconds:
        for k in changed:
            rates[2 * k] = gain[_halves(lengths, k, lengths[k])]
            rates[2 * k + 1] = loss[_halves(lengths, k, lengths[k] - 1)]
        ladder = list(accumulate(rates))
        time -= math.log(1 - uniform()) / ladder[-1]
        while len(samples) <= min(time, seconds):
            samples.append([*lengths, additions])
        k, leaves = divmod(bisect(ladder, uniform() * ladder[-1]), 2)
        lengths[k] += 1 - 2 * leaves
        additions += 1 - leaves
        changed = ((k - 1) % PROTOFILAMENTS, k, (k + 1) % PROTOFILAMENTS)
    table = np.array(samples)
    return Growth(np.arange(seconds + 1.0), table[:, :-1], table[:, -1])


def _halves(lengths: list[int], k: int, row: int) -> int:
    """Count the half bonds of this row of protofilament k. The seam is offset by 1.5 dimers."""
    before = (
        2 * (lengths[k - 1] > row) if k else (lengths[LAST] > row - 1) + (lengths[LAST] > row - 2)
    )
    after = (
        2 * (lengths[k + 1] > row) if k < LAST else (lengths[0] > row + 1) + (lengths[0] > row + 2)
    )
    return before + after
