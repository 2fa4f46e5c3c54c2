"""The frames of a run, each put together from its dumps when it is asked for."""

import warnings
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
import pandas as pd

from pyclathrin.core import additions
from pyclathrin.core.arrays import Ints, unit_rows
from pyclathrin.core.configuration import state_of
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.topology import Entry, Topology
from pyclathrin.run_folder.trajectory import Snapshot, Trajectory
from pyclathrin.runs.connections import Connections
from pyclathrin.system import Frame, System


class Frames(Sequence[Frame]):
    """The frames in a run's dumps and `topology`. What these lack is taken from `initial`."""

    def __init__(
        self,
        trajectory: Trajectory,
        triangles: Trajectory | None,
        bonds: Trajectory | None,
        initial: System,
        thermo: pd.DataFrame,
        topology: Topology | None = None,
    ) -> None:
        self._trajectory, self._initial, self._topology = trajectory, initial, topology
        given = {"angles": triangles, "bonds": bonds}
        self._dumps = {kind: dump for kind, dump in given.items() if dump is not None}
        self._connections = Connections(trajectory, self._dumps, topology)
        clock = thermo.reindex(columns=["step", "time"]).dropna().to_numpy(float)
        # reset_timestep may set the step back, and so begin a new stage.
        self._stages = np.split(clock, np.flatnonzero(np.diff(clock[:, 0]) < 0) + 1)
        self._models = additions.models_of(initial)
        self._force_field = ForceField(components=initial.components)
        if topology is not None:
            self._force_field = additions.with_additions(
                self._models, topology.type_counts, topology.bodies
            )
        self._model_counts = additions.type_counts(self._models)
        self._type_counts = additions.type_counts(self._force_field)

    def __len__(self) -> int:
        return self._connections.frame_count

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        return self._read(range(len(self))[index])

    @property
    def may_change(self) -> bool:
        """Whether particles or bonds may come and go in a way that the two ends do not show."""
        if "bonds" in self._dumps:
            return True
        if (topology := self._topology) is None:
            return False
        entries = topology.entries
        if len({(entry.model_atoms, entry.added_atoms) for entry in entries}) > 1:
            return True
        # Each launch writes the bonds again.
        tables = {entry.bonds for entry in entries if entry.bonds}
        return len({topology.rows(table).tobytes() for table in tables}) > 1

    def require_dumps(self) -> None:
        """Raise an InputError if the dump of the triangles or bonds lacks frames."""
        self._connections.require_dumps()

    def left_out(self, index: int) -> int:
        """Return how many of the models' particles the dump has left out of frame `index`."""
        index = range(len(self))[index]
        snapshot = self._trajectory[index]
        entry = self._entry(index, snapshot)
        return 0 if entry is None else max(entry.model_atoms - self._model_atoms(snapshot), 0)

    def _read(self, index: int) -> Frame:
        snapshot = self._trajectory[index]
        state = state_of(self._initial)
        state["positions"], state["images"] = snapshot.positions_and_images()
        state["box"], count = snapshot.box, len(state["positions"])
        ids = snapshot.columns["id"].astype(np.int64)
        entry = self._entry(index, snapshot)
        state |= self._kinds(snapshot, entry)
        is_whole = entry is None or count >= entry.model_atoms + entry.added_atoms
        _, bond_types, angle_types = self._type_counts
        for kind, types in (("bonds", bond_types), ("angles", angle_types)):
            if (found := self._connections.table(kind, index, snapshot.step)) is not None:
                state[kind], state[f"{kind[:-1]}_types"] = _by_index(*found, ids, types, is_whole)

        state["quaternions"] = snapshot.table("quatw quati quatj quatk")
        if count:  # a chemostat may empty the box
            place = f"{snapshot.place}: quaternion"
            state["quaternions"] = unit_rows(place, state["quaternions"], 4)
        for key, names in (
            ("velocities", "vx vy vz"),
            ("angular_momenta", "angmomx angmomy angmomz"),
        ):
            state[key] = snapshot.table(names) if snapshot.has(names) else np.zeros((count, 3))
        if entry is not None:
            state["components"] = self._shown(state, is_whole).components
        state["dumped_ids"] = ids if count and ids[-1] != count else range(1, count + 1)
        state["_of_its_run"] = self._initial._of_its_run
        time = self._time(snapshot.step, index) if snapshot.time is None else snapshot.time
        return Frame(step=snapshot.step, time=time, **state)

    def _entry(self, index: int, snapshot: Snapshot) -> Entry | None:
        if self._topology is None:
            return None
        return self._topology.entries[self._connections.entry_number(index, snapshot.step)]

    def _model_atoms(self, snapshot: Snapshot) -> int:
        if not snapshot.has("type"):
            return len(snapshot.columns["id"])
        return int(np.sum(snapshot.table("type") <= self._model_counts[0]))

    def _kinds(self, snapshot: Snapshot, entry: Entry | None) -> dict[str, Ints]:
        """Return the types and the molecules, where they may differ from those of the start."""
        count = len(snapshot.columns["id"])
        as_at_start = count == len(self._initial) and not snapshot.has("type mol")
        if (entry is None and "bonds" not in self._dumps) or as_at_start:
            if count != len(self._initial):
                raise InputError(
                    f"{snapshot.place}: has {count} atoms, but {layout.DATA} has "
                    f"{len(self._initial)}. Frames follow atoms that a deck creates, deletes or "
                    f"leaves out of the dump only in a run that has a {layout.TOPOLOGY}."
                )
            return {"types": self._types(snapshot)} if snapshot.has("type") else {}
        types, molecules = snapshot.table("type mol").astype(np.int64).T - 1
        if ((types < 0) | (types >= self._type_counts[0])).any():
            raise InputError(f"{snapshot.place}: has a type of atom that {layout.DATA} lacks.")
        if entry is not None and self._model_atoms(snapshot) < entry.model_atoms:
            warnings.warn(
                f"{self._trajectory.path}: `dump_modify thresh` or `region`, or the dump's group, "
                "leaves out some of the models' particles. Frames lack them, and their bonds and "
                "angles.",
                stacklevel=2,
            )
        return {"types": types, "molecules": molecules}

    def _shown(self, state: dict[str, Any], is_whole: bool) -> ForceField:
        """Additions that are kept out of the trajectory, such as a solvent, are no component."""
        atoms, bonds, angles = self._model_counts
        in_use = (
            (state["types"] >= atoms).any()
            or (state["bond_types"] >= bonds).any()
            or (state["angle_types"] >= angles).any()
        )
        assert self._topology is not None
        if uneven := [k for k in self._topology.uneven_types if k - 1 in state["types"]]:
            warnings.warn(
                f"{self._topology.path}: the atoms of type {min(uneven)} "
                "differ in mass or shape, as `set` has left them. Frames give them all the same.",
                stacklevel=2,
            )
        return self._force_field if in_use or is_whole else self._models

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

    def _time(self, step: int, index: int | None = None) -> float:
        """Return the time at `step`. If the run passed it twice, the frame's `index` tells when."""
        stages = [rows for rows in self._stages if len(rows) and rows[0, 0] <= step <= rows[-1, 0]]
        later = 0
        if len(stages) > 1 and index is not None:
            later = min(self._connections.steps[index + 1 :].count(step), len(stages) - 1)
        steps, times = (stages or self._stages)[-1 - later].T
        if len(steps) > 1 and step > steps[-1]:  # a frame after the last thermo row
            return float(times[-1] + (step - steps[-1]) * np.diff(times)[-1] / np.diff(steps)[-1])
        return float(np.interp(step, steps, times, right=np.nan)) if len(steps) else np.nan


def _by_index(table: Ints, place: str, ids: Ints, types: int, is_whole: bool) -> tuple[Ints, Ints]:
    """Return the members, as indices into `ids`, and the types of the rows of `table`."""
    present = np.isin(table[:, 1:], ids).all(axis=1)
    if (is_whole and not present.all()) or ((table[:, 0] < 1) | (table[:, 0] > types)).any():
        raise InputError(
            f"{place}: names an atom or a type that the frame lacks. `delete_atoms` takes an "
            "atom's bonds and angles with it only if it has `bond yes` or `mol yes`."
        )
    table = table[present]
    members = np.searchsorted(ids, table[:, 1:])
    order = np.lexsort(members.T)
    return members[order], table[order, 0] - 1
