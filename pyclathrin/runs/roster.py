"""The particles of all frames of a run together, for MDAnalysis, which needs a fixed set."""

from collections.abc import Sequence

import numpy as np

from pyclathrin.core.additions import models_of, type_counts
from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.runs.frames import Frames
from pyclathrin.system import Frame, System


class Roster:
    """A row for each particle that is in any of `frames`, in the order of their first appearance.

    Attributes
    ----------
    ids, types, molecules
        Those that each particle has when it first appears.
    bonds
        The pairs of rows that are bonded in every frame that has both.
    force_field
        The components of `system`, with the additions of any frame.
    """

    def __init__(self, system: System, frames: Sequence[Frame], place: str) -> None:
        self.force_field = models_of(system)
        self.ids, self.types, self.molecules, self._keys = np.empty((4, 0), dtype=np.int64)
        self._order = np.empty(0, dtype=np.int64)  # which sorts the keys
        self.bonds = np.empty((0, 2), dtype=np.int64)
        first, last = frames[0], frames[-1]
        is_steady = isinstance(frames, Frames) and not frames.may_change
        is_steady = is_steady and np.array_equal(_keys_of(first), _keys_of(last))
        for frame in [first, last] if is_steady else frames:
            if frame.dumped_ids is None and len(frame) != len(first):
                raise _unknown_particles(frame, place)
            self._add(frame)

    def rows_of(self, frame: Frame, place: str) -> Ints:
        """Return the row of each particle of `frame`, or raise an InputError that names `place`."""
        rows = self._find(_keys_of(frame))
        if (rows < 0).any() or (frame.types >= len(self.force_field.type_labels)).any():
            raise _unknown_particles(frame, place)
        return rows

    def _find(self, keys: Ints) -> Ints:
        """Return the row of each key, or -1."""
        if np.array_equal(keys, self._keys):
            return np.arange(len(keys))
        if not len(self._keys):
            return np.full(len(keys), -1)
        places = np.searchsorted(self._keys, keys, sorter=self._order)
        rows = self._order[np.minimum(places, len(self._keys) - 1)]
        return np.where(self._keys[rows] == keys, rows, -1)

    def _add(self, frame: Frame) -> None:
        if type_counts(frame) > type_counts(self.force_field):
            self.force_field = ForceField(components=frame.components)
        keys, known = _keys_of(frame), len(self._keys)
        rows = self._find(keys)
        if (new := rows < 0).any():
            rows[new] = known + np.arange(new.sum())
            self._keys = np.concatenate([self._keys, keys[new]])
            self._order = np.argsort(self._keys, kind="stable")
            self.ids = np.concatenate([self.ids, frame.ids[new]])
            self.types = np.concatenate([self.types, frame.types[new]])
            self.molecules = np.concatenate([self.molecules, frame.molecules[new]])
        bonds = rows[frame.bonds]
        both_here = np.isin(self.bonds, rows).all(axis=1)
        lasting = ~both_here | np.isin(_pair_keys(self.bonds), _pair_keys(bonds))
        self.bonds = np.vstack([self.bonds[lasting], bonds[(bonds >= known).any(axis=1)]])


def _keys_of(frame: Frame) -> Ints:
    """Return a number by which each particle is known again in other frames.

    That is made of its molecule and its ID. Models whose particles come and go hand out the IDs
    anew, so there its rank within the molecule and its type take the ID's place.
    """
    within = frame.ids.copy()
    changing = [c.name for c in frame.components if c.model.changes_topology]
    own = np.flatnonzero(np.any([frame.select(name) for name in changing], axis=0))
    own = own[np.argsort(frame.molecules[own], kind="stable")]
    ranks = np.arange(len(own)) - np.searchsorted(frame.molecules[own], frame.molecules[own])
    type_count = len(models_of(frame).type_labels)
    within[own] = 2**31 + ranks * type_count + frame.types[own]
    return (frame.molecules + 1) << 32 | within


def _pair_keys(bonds: Ints) -> Ints:
    return np.asarray(bonds.min(axis=1) << 32 | bonds.max(axis=1))


def _unknown_particles(frame: Frame, place: str) -> InputError:
    return InputError(
        f"{place}: its particles have changed by step {frame.step} in a way that MDAnalysis cannot "
        "follow. Use .frames or .measure."
    )
