"""A run folder, opened for analysis."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import pandas as pd

from pyclathrin.arrays import Ints, unit_rows
from pyclathrin.errors import InputError
from pyclathrin.io import folder as layout
from pyclathrin.io import rates
from pyclathrin.io.deck import command_words
from pyclathrin.io.text import read_text
from pyclathrin.io.thermo import read_thermo
from pyclathrin.io.trajectory import Snapshot, Trajectory
from pyclathrin.parameters import Count, checked
from pyclathrin.system import Frame, System

if TYPE_CHECKING:
    from pyclathrin.exchange import Exchange


def load(folder: str | os.PathLike[str], like: System | None = None) -> "Run":
    """Open a run folder, finished or not. What is read stays as it was then.

    The folder, log or dump of any other deck will do too. Its frames have the models and bonds of
    `like`, if that is given.
    """
    path = Path(folder)
    if like is not None and not isinstance(like, System):
        raise InputError(f"like must be a System, not a {type(like).__name__}.")
    is_ours = (path / layout.METADATA).exists() and layout.RunFolder.open(path).record["components"]
    if is_ours and like is None:
        return Run(path)
    from pyclathrin.plain_run import PlainRun

    return PlainRun(path, like)


class Run:
    """The metadata, thermo table and frames of a run."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = layout.RunFolder.open(folder)

    def __repr__(self) -> str:
        return f"<Run {str(self.path)!r} with {len(self.frames)} frames of {self._initial!r}>"

    def _repr_html_(self) -> str:
        from pyclathrin.view.notebook import run_html

        return run_html(self)

    @property
    def path(self) -> Path:
        return self._folder.path

    @property
    def metadata(self) -> dict[str, Any]:
        """The content of run.json, and "knobs": the values of all the run's knobs."""
        return {**self._folder.record, "knobs": self._folder.knobs}

    @cached_property
    def thermo(self) -> pd.DataFrame:
        """A row per thermo step; energies are totals in kT."""
        log = self.path / layout.THERMO
        if self._folder.exchanges:
            raise InputError(f"{self.path}: is a replica exchange; its runs are in .exchange.runs.")
        if not log.exists():
            raise InputError(f"{self.path}: has not run yet. Start it with `pyclathrin run`.")
        return read_thermo(log, warn="exchange_state" not in self._folder.record)

    @cached_property
    def rates(self) -> pd.DataFrame:
        """A row per site and quantity that subunit/measure has estimated."""
        return rates.read_rates(self.path)

    @cached_property
    def frames(self) -> Sequence[Frame]:
        """The frames, each read when asked for. Before the run there is one: the start."""
        trajectory = Trajectory(self.path / layout.TRAJECTORY)
        if len(trajectory) == 0:
            if self._folder.started or "exchange_state" in self._folder.record:
                raise InputError(f"{trajectory.path}: is missing or empty.")
            return [Frame(step=0, time=0.0, **state_of(self._initial))]
        has_mesh = len(self._initial.triangles) > 0
        triangles = Trajectory(self.path / layout.TRIANGLES) if has_mesh else None
        bonds = Trajectory(self.path / layout.BONDS) if self._initial.changes_topology else None
        for what, dump in (("triangles", triangles), ("bonds", bonds)):
            if dump is not None and len(dump) < max(len(trajectory) - 1, 1):
                raise InputError(
                    f"{dump.path}: has the {what} of {len(dump)} frames, but "
                    f"{layout.TRAJECTORY} has {len(trajectory)}."
                )
        return Frames(trajectory, triangles, bonds, self._initial, self.thermo)

    @cached_property
    def universe(self) -> Any:
        """An MDAnalysis universe with whole molecules, in the model's units."""
        from pyclathrin.io.universe import make_universe, require_same_particles

        # The universe checks each frame that it reads; this finds most changes at once.
        for frame in self.frames if self._initial.changes_topology else self.frames[-1:]:
            require_same_particles(self._initial, frame, str(self.path))
        return make_universe(self._initial, self.frames, str(self.path / layout.TRAJECTORY))

    @cached_property
    def exchange(self) -> "Exchange":
        """The states and diagnostics of a replica exchange."""
        from pyclathrin.exchange import Exchange

        return Exchange(self._folder)

    def frame(self, index: int = -1) -> Frame:
        frame, steps = self._frame_at(index), self._folder.knobs.get("steps")
        finished = self._folder.started and steps in self.thermo["step"].tail(1).tolist()
        if index == -1 and finished and frame.step != steps:
            warnings.warn(
                f"{self.path}: the last frame is of step {frame.step}, though the run ended at "
                f"{steps}, which is no multiple of dump_every.",
                stacklevel=2,
            )
        return frame

    def system(self, frame: int = -1) -> System:
        """Return a frame, with its velocities, to start again from."""
        if _settings(read_text(self.path / layout.SYSTEM)) != _settings(
            layout.system_text(self._initial)
        ):
            warnings.warn(
                f"{self.path / layout.SYSTEM} has other coefficients than {layout.METADATA} gives. "
                f"The system has those of {layout.METADATA}.",
                stacklevel=2,
            )
        return System(**state_of(self.frame(frame)))

    def measure(
        self, function: Callable[[Frame], Any], every: int = 1, start: int = 0
    ) -> pd.DataFrame:
        """Apply `function` to frames `start`, `start + every`, ... and return one tidy table.

        It may return a number, a record (mapping, dataclass or named tuple), a list or array of
        either, or a DataFrame. Each row also gets the columns frame, step and time.
        """
        name = getattr(function, "__name__", "value").replace("<lambda>", "value")
        rows = []
        for index in range(len(self.frames))[start :: checked("every", every, Count)]:
            frame = self.frames[index]
            when = {"frame": index, "step": frame.step, "time": frame.time}
            rows += [when | record for record in _records(function(frame), name)]
        return pd.DataFrame(rows, columns=None if rows else ["frame", "step", "time"])

    def _frame_at(self, index: int) -> Frame:
        count = len(self.frames)
        if not -count <= index < count:
            raise InputError(f"{self.path}: has no frame {index}, only 0 to {count - 1}.")
        return self.frames[index]

    @cached_property
    def _initial(self) -> System:
        return self._folder.initial_system()


class Frames(Sequence[Frame]):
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


def state_of(system: System) -> dict[str, Any]:
    return {field.name: getattr(system, field.name) for field in fields(System)}


def _settings(include_file: str) -> list[list[str]]:
    return [words for words in command_words(include_file) if words[0].endswith("_coeff")]


def _records(result: Any, name: str) -> list[dict[str, Any]]:
    if isinstance(result, pd.DataFrame):
        return list(result.to_dict("records"))
    if (record := _record(result)) is not None:
        return [record]
    if isinstance(result, list | tuple) or np.ndim(result) > 0:
        return [_record(item) or {"index": index, name: item} for index, item in enumerate(result)]
    return [{name: result}]


def _record(result: Any) -> dict[str, Any] | None:
    if is_dataclass(result) and not isinstance(result, type):
        return asdict(result)
    if hasattr(result, "_asdict"):
        return dict(result._asdict())
    return dict(result) if isinstance(result, Mapping | pd.Series) else None
