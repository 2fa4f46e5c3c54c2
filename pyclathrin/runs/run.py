"""A run folder, opened for analysis."""

import os
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, is_dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from pyclathrin.core import additions
from pyclathrin.core.configuration import state_of
from pyclathrin.core.display import Displayable
from pyclathrin.core.errors import InputError
from pyclathrin.core.interactions import same_words
from pyclathrin.core.parameters import Count, checked
from pyclathrin.core.units import Units
from pyclathrin.io.text import read_text
from pyclathrin.measure.columns import declared_units
from pyclathrin.run_folder import includes, layout, rates
from pyclathrin.run_folder.deck import command_words
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.own_protocol import own_protocol
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.topology import Topology
from pyclathrin.run_folder.trajectory import Trajectory
from pyclathrin.runs import labels
from pyclathrin.runs.exchange import SwapRecord
from pyclathrin.runs.frames import Frames
from pyclathrin.system import Frame, System, SystemFolder

# Commands after which the bonds, angles or molecules of the data file no longer hold.
_REWIRING = re.compile(
    r"\b(reset_atoms +(id|mol)|create_bonds|delete_bonds|bond/(break|create|swap|react))\b"
)
_RENUMBERING = re.compile(r"\breset_atoms +(id|mol)\b")


class Run(Displayable):
    """The metadata, thermo table and frames of a run."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = SystemFolder.open(folder)

    def __repr__(self) -> str:
        return f"<Run {str(self.path)!r} with {len(self.frames)} frames of {self._initial!r}>"

    @property
    def path(self) -> Path:
        """The run's folder."""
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

    @property
    def units(self) -> Units:
        """σ, kT and the unit of time in the laboratory, under the run's own friction."""
        return self._folder.units()

    @cached_property
    def thermo_units(self) -> dict[str, str]:
        """The reduced unit of each thermo column that has a known one."""
        models = additions.models_of(self._initial)
        known = labels.thermo_units(models, self.path, self.metadata.get("example"))
        return {name: known[name] for name in self.thermo if name in known}

    @property
    def lab_thermo(self) -> pd.DataFrame:
        """`thermo` in nm, s and pN/nm. A column whose name has no unit is as it was."""
        return labels.lab_table(self.thermo, self.thermo_units, self._lab_units())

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
        frames = Frames(trajectory, triangles, bonds, self._initial, self.thermo, self._topology())
        frames.require_dumps()
        return frames

    @cached_property
    def universe(self) -> Any:
        """An MDAnalysis universe with whole molecules, in the model's units.

        It has an atom for each particle of any frame. Where one is absent, its position is NaN and
        `ts.data["present"]` is False.
        """
        from pyclathrin.runs.universe import make_universe

        if found := _RENUMBERING.search(self._commands.partition(f"include {layout.OUTPUT}")[2]):
            warnings.warn(
                f"{self.path / layout.DECK}: `{found[0]}` renumbers particles between two frames. "
                "The universe knows them by their IDs and molecules, so it loses track there.",
                stacklevel=2,
            )
        return make_universe(self._initial, self.frames, str(self.path / layout.TRAJECTORY))

    @cached_property
    def exchange(self) -> "Exchange":
        """The states and diagnostics of a replica exchange."""
        return Exchange(self._folder)

    def free_energy(self, bins: int | None = None) -> pd.DataFrame:
        """Return the free energy along the coordinate of umbrella windows.

        It warns where neighbouring windows do not overlap, and where the run's halves disagree.

        Parameters
        ----------
        bins
            The number of rows; by default two for each window.

        Returns
        -------
        DataFrame
            `coordinate` in σ; `free_energy` in kT, which is −ln of its probability density, less
            the lowest; and that value's standard `error` against the mean of all rows.
        """
        if not self._folder.exchanges:
            raise InputError(f"{self.path}: has no umbrella windows; pc.add_umbrella makes them.")
        return self.exchange.profile(bins=bins)

    def frame(self, index: int = -1) -> Frame:
        """Return the frame `index`, counted from 0, or from the end if it is negative."""
        frame, steps = self._frame_at(index), self._folder.knobs.get("steps")
        finished = self._folder.started and steps in self.thermo["step"].tail(1).tolist()
        if index == -1 and finished and frame.step != steps:
            warnings.warn(
                f"{self.path}: the last frame is of step {frame.step}, though the run ended at "
                f"{steps}. That is no multiple of dump_every, or `undump` or `dump_modify` has "
                "changed when frames are written.",
                stacklevel=2,
            )
        return frame

    def system(self, frame: int = -1) -> System:
        """Return a frame, with its velocities, to start again from.

        A deck's own additions are left out, with a warning, since only the deck has their forces.
        """
        models = additions.models_of(self._initial)
        stored = _coefficients(read_text(self.path / layout.SYSTEM))
        if not same_words(stored, _coefficients(includes.system_text(models))):
            warnings.warn(
                f"{self.path / layout.SYSTEM} has other coefficients than {layout.METADATA} gives. "
                f"The system has those of {layout.METADATA}.",
                stacklevel=2,
            )
        whole = System(**state_of(self.frame(frame)), _of_its_run=self._initial._of_its_run)
        if isinstance(self.frames, Frames) and (count := self.frames.left_out(frame)):
            raise InputError(
                f"{self.path / layout.TRAJECTORY}: `dump_modify thresh` or `region`, or the dump's "
                f"group, has left {count} particles out of this frame, so it is no whole system."
            )
        system = additions.without_additions(whole)
        lost = [
            len(getattr(whole, n)) - len(getattr(system, n)) for n in ("types", "bonds", "angles")
        ]
        if any(lost):
            warnings.warn(
                "{}: the system leaves out the deck's own {} particles, {} bonds and {} angles, "
                "whose forces only the deck has. pc.branch keeps them.".format(self.path, *lost),
                stacklevel=2,
            )
        return system

    def measure(
        self,
        function: Callable[[Frame], Any],
        every: int = 1,
        start: int = 0,
        units: Literal["reduced", "lab"] = "reduced",
    ) -> pd.DataFrame:
        """Apply `function` to frames `start`, `start + every`, ... and return one tidy table.

        It may return a number, a record (mapping, dataclass or named tuple), a list or array of
        either, or a DataFrame. Each row also gets the columns frame, step and time. With
        `units="lab"` the table is in nm, s and pN/nm, and each column's name gives its unit; a
        function of your own must declare its units with `measure.with_units`.
        """
        is_lab = checked("units", units, Literal["reduced", "lab"]) == "lab"
        unit_of, scale = declared_units(function), self._lab_units() if is_lab else None
        name = getattr(function, "__name__", "value").replace("<lambda>", "value")
        rows = []
        for index in range(len(self.frames))[start :: checked("every", every, Count)]:
            frame = self.frames[index]
            when = {"frame": index, "step": frame.step, "time": frame.time}
            rows += [when | record for record in _records(function(frame), name)]
        table = pd.DataFrame(rows, columns=None if rows else ["frame", "step", "time"])
        if scale is None:
            return table
        if unit_of is None:
            warnings.warn(
                f"{name} declares no units, so its results stay in reduced ones. Put "
                "@with_units(...) of pyclathrin.measure above it.",
                stacklevel=2,
            )
        timed = table.drop(columns=["time"] * bool(table["time"].isna().all() and rows))
        return labels.lab_table(timed, {"time": "t0", **(unit_of or {})}, scale)

    def _lab_units(self) -> Units:
        if (units := self.units).sigma_nm is None:
            raise InputError(
                f"{self.path}: has no laboratory units, since none of its models says how long "
                "sigma is."
            )
        return units

    def _frame_at(self, index: int) -> Frame:
        count = len(self.frames)
        if not -count <= index < count:
            raise InputError(f"{self.path}: has no frame {index}, only 0 to {count - 1}.")
        return self.frames[index]

    def _topology(self) -> Topology | None:
        """Older folders, and the states of a replica exchange, have none."""
        file = self.path / layout.TOPOLOGY
        if file.exists() and (topology := Topology(file)).entries:
            if topology.type_counts < additions.type_counts(additions.models_of(self._initial)):
                raise InputError(f"{file}: has fewer types than the models of {layout.METADATA}.")
            return topology
        if found := _REWIRING.search(self._commands):
            warnings.warn(
                f"{self.path}: has no {layout.TOPOLOGY}, so frames keep the bonds and molecules of "
                f"{layout.DATA} in spite of the deck's `{found[0]}`.",
                stacklevel=2,
            )
        return None

    @property
    def _commands(self) -> str:
        """The deck without its comments, or nothing if the folder has none."""
        deck = self.path / layout.DECK
        return "\n".join(map(" ".join, command_words(read_text(deck)))) if deck.exists() else ""

    @cached_property
    def _initial(self) -> System:
        system = self._folder.initial_system()
        if not (self.path / layout.DECK).exists():
            return system
        notes = own_protocol(self._folder, additions.models_of(system))
        return replace(system, _of_its_run=tuple(notes))


class Exchange(SwapRecord):
    """A replica exchange: the statistics of its swaps, and in `runs` a `Run` for each state."""

    def __init__(self, folder: RunFolder) -> None:
        super().__init__(folder)
        self.runs = [Run(path) for path in self.state_folders]


def _coefficients(include_file: str) -> list[str]:
    lines = [words for words in command_words(include_file) if words[0].endswith("_coeff")]
    return [word for words in lines for word in words]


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
