"""What a viewer must add to a system's particles: the limbs of rigid bodies, and linkers."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_rgb
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats, nearest_image
from pyclathrin.model import CLICK
from pyclathrin.system import System
from pyclathrin.view import style

LIMB_RADIUS, LINKER_RADIUS = 0.3, 0.15  # of the particle's diameter
BEADS_PER_LIMB = 8


class Stick(NamedTuple):
    particle: int
    start: Floats
    end: Floats
    radius: float
    colour: str


def sticks(system: System, positions: Floats) -> Iterator[Stick]:
    """Yield the limbs of each particle, and the linkers of the models that have clicks."""
    for number, kind in enumerate(system.particle_types):
        for k in np.flatnonzero(system.types == number).tolist() if kind.limbs else ():
            turn = Rotation.from_quat(system.quaternions[k], scalar_first=True)
            for limb in kind.limbs:
                start, end = positions[k] + turn.apply([limb.start, limb.end])
                yield Stick(k, start, end, LIMB_RADIUS * kind.diameter, limb.colour)
    linkers = [
        CLICK in c.model.bond_labels and label != CLICK
        for c in system.components
        for label in c.model.bond_labels
    ]
    diameters = system.diameters
    for a, b in system.bonds[np.array(linkers, dtype=bool)[system.bond_types]].tolist():
        end = positions[a] + nearest_image(positions[b] - positions[a], system.box)
        yield Stick(a, positions[a], end, LINKER_RADIUS * diameters[[a, b]].min(), "#444444")


def write_beads(frames: Iterable[System], path: Path) -> None:
    """Write extended XYZ, in which each limb and linker is a row of beads."""
    columns = "species:S:1:pos:R:3:radius:R:1:color:R:3:molecule:I:1"
    along = np.arange(1, BEADS_PER_LIMB + 1)[:, None] / BEADS_PER_LIMB
    with path.open("w", encoding="utf-8") as file:
        for frame in frames:
            kinds, molecules = frame.particle_types, frame.molecules + 1
            beads = [
                (kinds[t].label, frame.positions[k], kinds[t].diameter / 2, kinds[t].colour, k)
                for k, t in enumerate(frame.types)
            ]
            for k, start, end, radius, colour in sticks(frame, frame.positions):
                beads += [("limb", at, radius, colour, k) for at in start + along * (end - start)]
            lattice = " ".join(f"{value:g}" for value in np.diag(frame.box).ravel())
            file.write(f'{len(beads)}\nLattice="{lattice}" Properties={columns}\n')
            for label, at, radius, tint, k in beads:
                numbers = " ".join(f"{x:.5g}" for x in (*at, radius, *to_rgb(tint or style.COAT)))
                file.write(f"{label} {numbers} {molecules[k]}\n")
