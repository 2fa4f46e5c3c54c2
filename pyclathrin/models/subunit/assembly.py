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
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Finite, Natural, Parameters, Positive, checked
from pyclathrin.models.subunit.tips import PROTOFILAMENTS

LAST = PROTOFILAMENTS - 1


class Assembly(Parameters):
    """The rates at a tip. A penalty divides the rate of addition beside lateral neighbours."""

    k_on: Positive = Field(
        default=4.0, description="on-rate constant of a site with no lateral neighbour, in 1/uM/s"
    )
    concentration: Positive = Field(default=6.5, description="concentration of free tubulin, in uM")
    longitudinal: Finite = Field(
        default=-6.8, description="free energy of a longitudinal bond, in kT"
    )
    lateral: Finite = Field(default=-5.7, description="free energy of a lateral bond, in kT")
    penalties: tuple[Positive, Positive] = Field(
        default=(1.0, 1.0),
        description="factors by which one and two lateral neighbours divide the rate of addition",
    )
    slows_loss: bool = Field(
        default=True,
        description="whether a penalty divides the rate of loss too, which keeps the equilibrium",
    )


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


@lists_parameters(Assembly)
def grow(seconds: int, seed: int = 1, **parameters: Any) -> Growth:
    """Grow one microtubule tip from a blunt start by kinetic Monte Carlo.

    The method is that of VanBuren, Odde and Cassimeris (2002), with no hydrolysis. Only the last
    dimer of a protofilament can leave.

    Parameters
    ----------
    seconds
        How long to grow it, in whole seconds. The tip is sampled at the start and after each
        second.
    seed
        The seed of the random numbers.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    Growth
        A record of arrays with a row for each sample: `times` in seconds; `lengths`, the dimers
        that each of the 13 protofilaments has gained; `additions`, the dimers added so far on all
        protofilaments; and `neighbours`, the lateral neighbours of the site on top of each
        protofilament.

    Examples
    --------
    >>> growth = subunit.grow(2, concentration=10)
    >>> growth.times.tolist(), growth.lengths.shape
    ([0.0, 1.0, 2.0], (3, 13))
    >>> bool(growth.lengths[-1].mean() > 10)
    True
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
