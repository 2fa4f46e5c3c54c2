"""Samples of a running simulation of segmented proteins."""

import numpy as np

from pyclathrin import Simulation
from pyclathrin.measure.statistics import mean_of_series
from support import plain_segmented as plain


def series(system, formulas, samples, every, timestep, warm_up=0, lines=(), seed=1):
    """Return a row of values for each LAMMPS formula, taken `every` steps."""
    with Simulation(system, seed=seed, timestep=timestep) as simulation:
        lammps = simulation.lammps
        lammps.commands_list(list(lines))
        simulation.run(warm_up)
        names = [f"v_sampled{k}" for k in range(len(formulas))]
        for name, formula in zip(names, formulas, strict=True):
            lammps.command(f"variable {name[2:]} equal {formula}")
        lammps.command(f"fix samples all vector {every} {' '.join(names)} v_sampled0")
        simulation.run(samples * every)
        return np.array(
            [
                [lammps.extract_fix("samples", 0, 2, r, c) for r in range(samples)]
                for c in range(len(names))
            ]
        )


def mean_linker_energy(k, length):
    r = np.linspace(0, length, 20_001)[:-1]
    return np.average(plain.fene(r, k, length), weights=r**2 * np.exp(-plain.fene(r, k, length)))


def assert_mean(values, expected, precision):
    """The mean is within four errors of `expected`, and the error is below `precision`."""
    mean = mean_of_series(values)
    assert mean.error < precision, mean
    assert abs(mean.value - expected) < 4 * mean.error, (mean, expected)
