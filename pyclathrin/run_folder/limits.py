"""Systems that LAMMPS could not hold are refused before it tries."""

import math

from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError

# LAMMPS's neighbour bins fill the box, however empty it is. It runs out of numbers for them at
# about this volume, and crashes far beyond it. Many particles come with ranks that share the bins.
MOST_VOLUME = 1e10
MOST_VOLUME_PER_PARTICLE = 1e4


def require_runnable(system: Configuration) -> None:
    """Raise an InputError if the box is too large. Users' models have units of their own."""
    are_ours = all(type(c.model).__module__.startswith("pyclathrin.") for c in system.components)
    most = max(MOST_VOLUME, MOST_VOLUME_PER_PARTICLE * len(system))
    if are_ours and math.prod(system.box.tolist()) > most:
        raise InputError(
            f"The box {system.box.tolist()} is too large for LAMMPS's neighbour lists: its volume "
            f"may be {most:.2g} at most, as in a cube of side {most ** (1 / 3):.0f}."
        )
