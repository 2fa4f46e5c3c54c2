"""Runs as MDAnalysis universes."""

from collections.abc import Sequence
from typing import Any

import MDAnalysis
import numpy as np
from MDAnalysis.coordinates.base import ReaderBase
from MDAnalysis.lib.util import store_init_arguments

from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.runs.roster import Roster
from pyclathrin.system import Frame, System


class _FrameReader(ReaderBase):  # type: ignore[misc]
    """Streams the frames of a run, with whole molecules; `ts.data` has what MDAnalysis lacks."""

    units = {"time": None, "length": None}  # noqa: RUF012 (MDAnalysis's convention)

    @store_init_arguments  # type: ignore[untyped-decorator]
    def __init__(
        self, filename: str, roster: Roster, frames: Sequence[Frame], **options: Any
    ) -> None:
        super().__init__(filename, **options)
        self._roster, self._frames = roster, frames
        self._atoms: Any = None  # of the universe, which get the types of each frame
        self._types = roster.types
        self.n_frames, self.n_atoms = len(frames), len(roster.types)
        interval = frames[1].time - frames[0].time if len(frames) > 1 else 1.0
        self.ts = self._Timestep(self.n_atoms, velocities=True, dt=interval)
        self._read_frame(0)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_atoms": None}

    def serve(self, atoms: Any) -> None:
        """Keep the names, types, masses and radii of `atoms` up to date from now on."""
        self._atoms = atoms

    def _read_frame(self, index: int) -> Any:
        frame, ts = self._frames[index], self.ts
        rows = self._roster.rows_of(frame, self.filename)

        def spread(values: Any, absent: Any = np.nan) -> Any:
            table = np.full((self.n_atoms, *values.shape[1:]), absent)
            table[rows] = values
            return table

        ts.frame, ts.time = index, frame.time
        ts.positions, ts.velocities = spread(frame.unwrapped), spread(frame.velocities)
        ts.dimensions = [*frame.box, 90, 90, 90]
        ts.data.update(step=frame.step, quaternions=spread(frame.quaternions), system=frame)
        ts.data.update(present=spread(np.ones(len(frame), dtype=bool), False))
        types = self._roster.types.copy()
        types[rows] = frame.types
        if self._atoms is not None and len(changed := np.flatnonzero(types != self._types)):
            for name, values in _attributes(self._roster.force_field, types[changed]).items():
                setattr(self._atoms[changed], name, values)
        self._types = types
        return ts

    def _read_next_timestep(self, ts: Any = None) -> Any:
        if self.ts.frame + 1 >= self.n_frames:
            raise EOFError
        return self._read_frame(self.ts.frame + 1)

    def _reopen(self) -> None:
        self.ts.frame = -1


class _Universe(MDAnalysis.Universe):  # type: ignore[misc]
    """Hands its atoms to its reader, as a copy and an unpickled one must too."""

    @property
    def trajectory(self) -> Any:
        return self._trajectory

    @trajectory.setter
    def trajectory(self, reader: Any) -> None:
        self._trajectory = reader
        if isinstance(reader, _FrameReader):
            reader.serve(self.atoms)


def require_same_particles(system: System, frame: Frame, place: str) -> None:
    """Raise an InputError that names `place` if `frame` has other particles than `system`."""
    if not np.array_equal(frame.types, system.types):
        raise InputError(
            f"{place}: its particles have changed by step {frame.step}, which MDAnalysis cannot "
            "follow. Use .frames or .measure."
        )


def make_universe(system: System, frames: Sequence[Frame], filename: str) -> Any:
    """Return a universe with a residue per molecule and a segment per component.

    It has an atom for each particle that is in any of `frames`, whose models are those of `system`.
    """
    roster = Roster(system, frames, filename)
    force_field = roster.force_field
    names = [component.name for component in force_field.components]
    owners = np.repeat(range(len(names)), [len(force_field.types_of(name)) for name in names])
    # A deck may give its own particles the molecule IDs of a model's, or none.
    residues, of_atoms = np.unique(
        np.column_stack([roster.molecules, owners[roster.types]]), axis=0, return_inverse=True
    )
    molecules, segments = residues.T
    universe = _Universe.empty(
        len(roster.types),
        n_residues=len(residues),
        n_segments=len(names),
        atom_resindex=of_atoms.ravel(),
        residue_segindex=segments,
    )
    attributes = {
        "ids": roster.ids,
        **_attributes(force_field, roster.types),
        "resids": molecules + 1,
        "resnames": np.array(names)[segments],
        "segids": names,
        "bonds": [tuple(bond) for bond in roster.bonds.tolist()],
    }
    for name, values in attributes.items():
        universe.add_TopologyAttr(name, values)
    universe.trajectory = _FrameReader(filename, roster, frames)
    return universe


def _attributes(force_field: ForceField, types: Ints) -> dict[str, Any]:
    """Return what MDAnalysis knows of an atom from its type."""
    kinds = [kind for c in force_field.components for kind in c.model.particle_types()]
    return {
        "names": np.array([kind.label for kind in kinds], dtype=object)[types],
        "types": (types + 1).astype(str).astype(object),
        "masses": np.array([kind.mass for kind in kinds])[types],
        "radii": np.array([kind.diameter / 2 for kind in kinds])[types],
    }
