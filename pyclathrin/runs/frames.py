"""The frames of a run, each put together from its dumps when it is asked for."""

import warnings
from collections.abc import Sequence
from typing import overload

import numpy as np
import pandas as pd

from pyclathrin.core.arrays import Ints, unit_rows
from pyclathrin.core.configuration import state_of
from pyclathrin.core.errors import InputError
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.trajectory import Snapshot, Trajectory
from pyclathrin.system import Frame, System


class Frames(Sequence[Frame]):
    """The frames in a run's dumps. What these lack is taken from the `initial` system."""

    def __init__(
        self,
        trajectory: Trajectory,
        triangles: Trajectory | None,
        bonds: Trajectory | None,
        initial: System,
        thermo: pd.DataFrame,
    ) -> None:
        self._trajectory, self._triangles, self._initial = trajectory, triangles, initial
        self._bonds = bonds
        self._clock = thermo.reindex(columns=["step", "time"]).dropna().to_numpy(float).T

    def __len__(self) -> int:
        # A run that is under way may have written only some of them for its last frame.
        dumps = (self._trajectory, self._triangles, self._bonds)
        return min(len(dump) for dump in dumps if dump is not None)

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        return self._read(range(len(self))[index])

    def _read(self, index: int) -> Frame:
        snapshot = self._trajectory[index]
        state = state_of(self._initial)
        state["positions"], state["images"] = snapshot.positions_and_images()
        count = len(state["positions"])
        if self._bonds is not None:
            state["types"], state["molecules"] = snapshot.table("type mol").astype(np.int64).T - 1
            state["bonds"], state["bond_types"] = _connections(
                self._bonds[index], snapshot.step, 2, len(self._initial.bond_labels), count
            )
        elif count != len(self._initial):
            raise InputError(
                f"{snapshot.place}: has {count} atoms, but {layout.DATA} has {len(self._initial)}."
            )
        elif snapshot.has("type"):
            state["types"] = self._types(snapshot)
        quaternions = snapshot.table("quatw quati quatj quatk")
        if count:  # a chemostat may empty the box
            quaternions = unit_rows(f"{snapshot.place}: quaternion", quaternions, 4)
        state["quaternions"] = quaternions
        for key, names in (
            ("velocities", "vx vy vz"),
            ("angular_momenta", "angmomx angmomy angmomz"),
        ):
            state[key] = snapshot.table(names) if snapshot.has(names) else np.zeros((count, 3))
        state["box"] = snapshot.box
        if self._triangles is not None:
            state["angles"], state["angle_types"] = _connections(
                self._triangles[index], snapshot.step, 3, len(self._initial.angle_labels), count
            )
        return Frame(step=snapshot.step, time=self._time(snapshot.step), **state)

    def _types(self, snapshot: Snapshot) -> Ints:
        """Types may change within a component, as when an inclusion binds."""
        initial, dumped = self._initial, snapshot.columns["type"].astype(np.int64) - 1
        if np.array_equal(dumped, initial.types):
            return initial.types
        for component in initial.components:
            if not np.isin(
                dumped[initial.select(component.name)], initial.types_of(component.name)
            ).all():
                warnings.warn(
                    f"{self._trajectory.path}: gives particles of {component.name!r} types that "
                    "are not its own, so they keep those of the start.",
                    stacklevel=2,
                )
                return initial.types
        return dumped

    def _time(self, step: int) -> float:
        steps, times = self._clock
        if len(steps) > 1 and step > steps[-1]:  # a frame after the last thermo row
            return float(times[-1] + (step - steps[-1]) * np.diff(times)[-1] / np.diff(steps)[-1])
        return float(np.interp(step, steps, times, right=np.nan)) if len(steps) else np.nan


def _connections(
    listed: Snapshot, step: int, members: int, types: int, atoms: int
) -> tuple[Ints, Ints]:
    """Return the bonds or angles of a frame, and their types."""
    if listed.step != step:
        raise InputError(f"{listed.place}: is of step {listed.step}, but the atoms of {step}.")
    columns = " ".join(["type", "atom1", "atom2", "atom3"][: members + 1])
    table = listed.table(columns).astype(np.int64) - 1
    if (table < 0).any() or (table >= [types, *members * [atoms]]).any():
        raise InputError(f"{listed.place}: names an atom or a type that {layout.DATA} lacks.")
    table = table[np.lexsort(table.T[1:])]
    return table[:, 1:], table[:, 0]
