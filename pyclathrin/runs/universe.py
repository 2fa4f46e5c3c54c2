"""Runs as MDAnalysis universes."""

from collections.abc import Sequence
from typing import Any

import MDAnalysis
import numpy as np
from MDAnalysis.coordinates.base import ReaderBase

from pyclathrin.core.errors import InputError
from pyclathrin.system import Frame, System


class _FrameReader(ReaderBase):  # type: ignore[misc]
    """Streams the frames of a run, with whole molecules; `ts.data` has what MDAnalysis lacks."""

    units = {"time": None, "length": None}  # noqa: RUF012 (MDAnalysis's convention)

    def __init__(
        self, filename: str, system: System, frames: Sequence[Frame], **options: Any
    ) -> None:
        super().__init__(filename, **options)
        self._system, self._frames = system, frames
        self.n_frames = len(frames)
        self.n_atoms = len(frames[0])
        interval = frames[1].time - frames[0].time if len(frames) > 1 else 1.0
        self.ts = self._Timestep(self.n_atoms, velocities=True, dt=interval)
        self._read_frame(0)

    def _read_frame(self, index: int) -> Any:
        frame, ts = self._frames[index], self.ts
        require_same_particles(self._system, frame, self.filename)
        ts.frame, ts.time = index, frame.time
        ts.positions, ts.velocities = frame.unwrapped, frame.velocities
        ts.dimensions = [*frame.box, 90, 90, 90]
        ts.data.update(step=frame.step, quaternions=frame.quaternions, system=frame)
        return ts

    def _read_next_timestep(self, ts: Any = None) -> Any:
        if self.ts.frame + 1 >= self.n_frames:
            raise EOFError
        return self._read_frame(self.ts.frame + 1)

    def _reopen(self) -> None:
        self.ts.frame = -1


def require_same_particles(system: System, frame: Frame, place: str) -> None:
    """Raise an InputError that names `place` if `frame` has other particles than `system`."""
    if not np.array_equal(frame.types, system.types):
        raise InputError(
            f"{place}: its particles have changed by step {frame.step}, which MDAnalysis cannot "
            "follow. Use .frames or .measure."
        )


def make_universe(system: System, frames: Sequence[Frame], filename: str) -> Any:
    """Return a universe with a residue per molecule and a segment per component."""
    molecules, first, residues = np.unique(system.molecules, return_index=True, return_inverse=True)
    names = [component.name for component in system.components]
    segments = np.argmax([system.select(name)[first] for name in names], axis=0)
    short_labels = [kind.label for c in system.components for kind in c.model.particle_types()]
    universe = MDAnalysis.Universe.empty(
        len(system),
        n_residues=len(molecules),
        n_segments=len(names),
        atom_resindex=residues,
        residue_segindex=segments,
    )
    attributes = {
        "ids": np.arange(1, len(system) + 1),
        "names": np.array(short_labels)[system.types],
        "types": (system.types + 1).astype(str),
        "masses": system.masses,
        "radii": system.diameters / 2,
        "resids": molecules + 1,
        "resnames": np.array(names)[segments],
        "segids": names,
        "bonds": [tuple(bond) for bond in system.bonds.tolist()],
    }
    for name, values in attributes.items():
        universe.add_TopologyAttr(name, values)
    universe.trajectory = _FrameReader(filename, system, frames)
    return universe
