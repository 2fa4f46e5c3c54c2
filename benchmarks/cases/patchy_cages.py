"""The costliest state of triskelia: 288 of them in eight barrels, with every patch bound."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks.ours import UNIT, ns_per_particle_step
from benchmarks.peers import stock_lammps
from benchmarks.timing import Result, compared
from pyclathrin.models import patchy


def run() -> Iterator[Result]:
    barrel = patchy.cage("barrel", box=30)
    is_hub = barrel.types == 0
    hubs = np.vstack([barrel.positions[is_hub] + shift for shift in product((0, 30), repeat=3)])
    quaternions = np.tile(barrel.quaternions[is_hub], (8, 1))
    for stiffness in (800, "rigid"):
        system = patchy.from_poses(hubs, quaternions, 60, leg_stiffness=stiffness)
        ours = ns_per_particle_step(system, steps=4000)
        yield compared("LAMMPS molecules", ours, stock_lammps.molecules(), UNIT, legs=stiffness)
