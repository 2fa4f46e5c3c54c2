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
    """The metadata, thermo table and frames of a run, each read when it is first asked for.

    `load` and `simulate` return one.

    Parameters
    ----------
    folder
        A run folder. For the output of any other deck, use `load`.

    Examples
    --------
    >>> folder = pc.new("triskelion", "opened", steps=100, thermo_every=50, dump_every=50)
    >>> run = pc.simulate(folder)
    >>> run.thermo["time"].tolist(), len(run.frames)
    ([0.0, 0.25, 0.5], 3)
    """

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
        """The content of run.json, with the values of all the run's knobs under "knobs"."""
        return {**self._folder.record, "knobs": self._folder.knobs}

    @cached_property
    def thermo(self) -> pd.DataFrame:
        """The thermo table, with a row for each step at which LAMMPS reported.

        The columns are the deck's `thermo_style` keywords, with `v_name` as `name`. Energies are
        totals in kT, and `thermo_units` gives the units of the other columns.
        """
        log = self.path / layout.THERMO
        if self._folder.exchanges:
            raise InputError(f"{self.path}: is a replica exchange; its runs are in .exchange.runs.")
        if not log.exists():
            raise InputError(f"{self.path}: has not run yet. Start it with `pyclathrin run`.")
        return read_thermo(log, warn="exchange_state" not in self._folder.record)

    @property
    def units(self) -> Units:
        """The laboratory values of σ, kT and the unit of time, under the run's own friction.

        The record has the same fields as `System.units`.
        """
        return self._folder.units()

    @cached_property
    def thermo_units(self) -> dict[str, str]:
        """The reduced unit of each thermo column that has a known one."""
        models = additions.models_of(self._initial)
        known = labels.thermo_units(models, self.path, self.metadata.get("example"))
        return {name: known[name] for name in self.thermo if name in known}

    @property
    def lab_thermo(self) -> pd.DataFrame:
        """The thermo table in nm, s and pN/nm, with each column's unit in its name.

        A column whose name has no unit is the same as in `thermo`.
        """
        return labels.lab_table(self.thermo, self.thermo_units, self._lab_units())

    @cached_property
    def rates(self) -> pd.DataFrame:
        """The table of rates, with a row for each site and quantity that was estimated.

        Only a run with the command `subunit/measure` has one. `pyclathrin.measure.rates` works on
        it. Its columns are:

        - `site`, `measurement`, `label` and `quantity`, which say what the row is;
        - `value` and its standard `error`, in the row's `unit`;
        - `low` and `high`, the ends of the 95% interval;
        - `events`, `trials` and `steps`, which count the trials in which it happened, all trials,
          and all steps;
        - `status`, which is "converged", "limit", "running" or "upper bound". If a thing never
          happened, `value` is its 95% upper bound.
        """
        return rates.read_rates(self.path)

    @cached_property
    def frames(self) -> Sequence[Frame]:
        """The sequence of frames, each of which is read when it is asked for.

        A frame is a `System` that also has a `step`, a `time` in t0, and the particles' `ids` in
        LAMMPS. Before the run has started there is one frame, its start.
        """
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
        """The run as an MDAnalysis universe with whole molecules, in the model's units.

        It has an atom for each particle of any frame. Where one is absent, its position is NaN and
        `ts.data["present"]` is False. `ts.data` also has the "quaternions", and the "system" that
        the functions of `pyclathrin.measure` take.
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
        """The states and diagnostics of a replica exchange or of umbrella windows.

        A state is one value of the exchanged parameter, a replica is one set of particles that
        moves between the states, and a round is the steps between two tries to swap. The result is
        an `Exchange`, which has:

        - `parameter` and `values`, the name of the parameter and its value in each state;
        - `states`, a table of the parameters of each state, and `runs`, a `Run` for each;
        - `acceptance`, the mean probability of a swap between each state and the next;
        - `round_trips`, how often each replica went from the lowest state to the highest and back;
        - `swaps`, a table of the replicas and their energies in kT, by round and state;
        - `weights` and `biases`, the multicanonical weights;
        - `free_energies(start)`, each state's free energy in kT, less that of the first;
        - `reweighted(observable, start)`, the mean of an observable in each state;
        - `samples` and `profile(samples, bins)`, for umbrella windows: the sampled coordinates in
          σ, and the free energy from a selection of them.
        """
        return Exchange(self._folder)

    def free_energy(self, bins: int | None = None) -> pd.DataFrame:
        """Compute the free energy along the coordinate of umbrella windows.

        It warns where neighbouring windows do not overlap, and where the run's halves disagree.

        Parameters
        ----------
        bins
            The number of rows; by default two for each window. A bin with too few samples is left
            out.

        Returns
        -------
        DataFrame
            A row for each bin, with these columns:

            - `coordinate`, the middle of the bin in σ;
            - `free_energy` in kT, which is −ln of the coordinate's probability density, shifted so
              that its lowest value is zero;
            - `error`, its standard error in kT, relative to the mean of all rows.

        Examples
        --------
        The coordinate here is the distance between the tips of two legs.

        >>> folder = pc.new("triskelion", "tips", steps=2000, damp=0.1)
        >>> pc.add_umbrella(folder, "distance(4, 8)", [3.9, 4.1], spring=100, swap_every=200)
        >>> profile = pc.simulate(folder).free_energy(bins=3)
        >>> list(profile), len(profile), float(profile["free_energy"].min())
        (['coordinate', 'free_energy', 'error'], 3, 0.0)
        """
        if not self._folder.exchanges:
            raise InputError(f"{self.path}: has no umbrella windows; pc.add_umbrella makes them.")
        return self.exchange.profile(bins=bins)

    def frame(self, index: int = -1) -> Frame:
        """Read one frame of the trajectory.

        If you ask for the last frame and it is not of the run's last step, a warning says so.

        Parameters
        ----------
        index
            The number of the frame, counted from 0, or from the end if it is negative.

        Returns
        -------
        Frame
            A `System` that also has a `step`, a `time` in t0, and the particles' `ids` in LAMMPS.

        Examples
        --------
        >>> run = pc.simulate(pc.new("triskelion", "one-frame", steps=100, dump_every=50))
        >>> run.frame(1).step, run.frame().step
        (50, 100)
        """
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
        """Return a frame, with its velocities, as a system to start again from.

        Particles, bonds and angles that the deck itself has added are left out, with a warning,
        since only the deck has their forces. `branch` keeps them.

        Parameters
        ----------
        frame
            The number of the frame, counted from 0, or from the end if it is negative.

        Returns
        -------
        System
            The state in that frame, with the run's models.

        Examples
        --------
        >>> run = pc.simulate(pc.new("triskelion", "last-state", steps=20, dump_every=20))
        >>> run.system()
        <System of 13 particles (triskelia: 1) in a box of 12 x 12 x 12>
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
        """Apply a function to the frames, and collect its results in one table.

        Parameters
        ----------
        function
            A function of one frame. It may return a number, a record (a mapping, dataclass or named
            tuple), a list or array of either, or a DataFrame.
        every, start
            The frames that are measured are `start`, `start + every`, and so on.
        units
            With "reduced", the results stay as they are. With "lab", the table is in nm, s and
            pN/nm, and each column's name gives its unit. For that, a function of your own must
            declare its units with `pyclathrin.measure.with_units`.

        Returns
        -------
        DataFrame
            A row for each number or record. The columns are `frame`, `step`, `time` (in t0, or in s
            for "lab"), and the record's fields. Plain numbers are in a column that is named after
            the function, and those from a list also get an `index`.

        Examples
        --------
        >>> run = pc.simulate(pc.new("triskelion", "measured", steps=100, dump_every=50))
        >>> run.measure(cages.census)[["frame", "step", "time", "size"]]
           frame  step  time  size
        0      0     0  0.00     1
        1      1    50  0.25     1
        2      2   100  0.50     1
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
    """The output of a replica exchange, as `Run.exchange` gives it.

    A state is one value of the exchanged parameter, a replica is one set of particles that moves
    between the states, and a round is the steps between two tries to swap.

    Parameters
    ----------
    folder
        The opened run folder.

    Attributes
    ----------
    parameter
        The name of the exchanged parameter.
    values
        Its value in each of the K states after any tuning, shape (K,), in its reduced unit.
    states
        A table with a row for each state and a column for each exchanged parameter.
    state_folders
        The folder that has the output of each state.
    runs
        A `Run` for each state. Its frames come from whichever replica was there, and each of its
        thermo rows is the mean of one round.

    Examples
    --------
    >>> folder = pc.new("triskelion", "swapped", steps=100)
    >>> pc.add_ladder(folder, "leg_stiffness", [800, 801], swap_every=20)
    >>> exchange = pc.simulate(folder).exchange
    >>> len(exchange.runs), exchange.acceptance.round(1).tolist()
    (2, [1.0])
    """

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
