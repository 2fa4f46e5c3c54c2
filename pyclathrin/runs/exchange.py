"""The swaps of a replica exchange: their acceptance, and reweighting between the states."""

import io
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.engine.exchange.ladder import SWAPS, WEIGHTS, Ladder, state_folder
from pyclathrin.engine.exchange.swaps import swap_probabilities
from pyclathrin.engine.exchange.umbrella import SAMPLES
from pyclathrin.io.text import read_text
from pyclathrin.measure.profiles import free_energy_profile, mbar
from pyclathrin.measure.statistics import Estimate, statistical_inefficiency
from pyclathrin.run_folder.folder import RunFolder


class SwapRecord:
    """A state is a value of the parameter; a replica is a set of particles that visits states."""

    def __init__(self, folder: RunFolder) -> None:
        if not (folder.exchanges and (folder.path / SWAPS).exists()):
            raise InputError(f"{folder.path}: holds no output of a replica exchange.")
        self._path = folder.path
        ladder = Ladder.read(folder.path)
        self.parameter, self._umbrella = ladder.parameter, ladder.umbrella
        self.state_folders = [state_folder(folder.path, k) for k in range(len(ladder.points()))]
        knobs = [RunFolder.open(path).record["builder_knobs"] for path in self.state_folders]
        self.states = pd.DataFrame(knobs)[[axis.parameter for axis in ladder.axes]]
        self.values = self.states[self.parameter].to_numpy()

    @cached_property
    def swaps(self) -> pd.DataFrame:
        """The table of swaps, with a row for each round and state.

        Its columns are `step`, `state`, the `replica` that was there, and that replica's energy in
        kT in each state: `u0`, `u1` and so on. Runs with multicanonical weights or umbrella windows
        also have the `coordinate` at the round's end.
        """
        table = self._whole_rows(SWAPS)
        return table[: len(table) - len(table) % len(self.values)]

    @cached_property
    def samples(self) -> pd.DataFrame:
        """The samples of umbrella windows: `step`, `state`, `replica` and `coordinate` in σ."""
        if self._umbrella is None:
            raise InputError(f"{self._path}: has no umbrella windows; pc.add_umbrella makes them.")
        return self._whole_rows(SAMPLES)

    def profile(self, samples: pd.DataFrame | None = None, bins: int | None = None) -> pd.DataFrame:
        """Compute the free energy along the umbrella coordinate from a selection of the samples.

        Parameters
        ----------
        samples
            Rows of the table `samples`; by default all of them.
        bins
            The number of rows of the result; by default two for each window that has samples.

        Returns
        -------
        DataFrame
            The `coordinate` in σ, and the `free_energy` and its `error` in kT, as in
            `Run.free_energy`.

        Examples
        --------
        >>> folder = pc.new("triskelion", "late-samples", steps=2000, damp=0.1)
        >>> pc.add_umbrella(folder, "distance(4, 8)", [3.9, 4.1], spring=100, swap_every=200)
        >>> exchange = pc.simulate(folder).exchange
        >>> exchange.profile(exchange.samples.query("step > 200"), bins=3).shape
        (3, 3)
        """
        rows = self.samples if samples is None else samples
        assert self._umbrella is not None
        try:
            return free_energy_profile(rows, self.values, self._umbrella.spring, bins)
        except InputError as error:
            raise InputError(f"{self._path}: {error}") from None

    def _whole_rows(self, name: str) -> pd.DataFrame:
        """A run that is under way may have written half a line."""
        text = read_text(self._path / name)
        return pd.read_csv(io.StringIO(text[: text.rfind("\n")]))

    @cached_property
    def weights(self) -> pd.DataFrame | None:
        """The multicanonical weights, or None if the run has none.

        The table has a row for each node of their `coordinate`, and the weight in each state as
        `w0`, `w1` and so on.
        """
        is_weighted = "coordinate" in self.swaps and self._umbrella is None
        return pd.read_csv(self._path / WEIGHTS) if is_weighted else None

    @property
    def biases(self) -> Floats:
        """The multicanonical weight w at each round's end, shape (states, rounds).

        A factor of exp(−w) undoes it. All are zero if the run has no weights.
        """
        return np.diagonal(self._biases, axis1=1, axis2=2).T

    @property
    def acceptance(self) -> Floats:
        """The mean probability of a swap between each state and the next, shape (states − 1,)."""
        return np.asarray(
            np.mean([swap_probabilities(u) for u in self._energies - self._biases], axis=0)
        )

    @property
    def round_trips(self) -> list[int]:
        """How often each replica went from the lowest state to the highest and back."""
        ends = self.swaps[self.swaps["state"].isin([0, len(self.values) - 1])]
        trips = []
        for replica in range(len(self.values)):
            at_bottom = (ends.loc[ends["replica"] == replica, "state"] == 0).to_numpy()
            arrivals = np.sum(at_bottom[1:] & ~at_bottom[:-1]) + np.sum(at_bottom[:1])
            trips.append(max(int(arrivals) - 1, 0))
        return trips

    def free_energies(self, start: int = 0) -> list[Estimate]:
        """Estimate the free energy of each state by the multistate Bennett method (MBAR).

        Parameters
        ----------
        start
            The first round to use, counted from 0. The rounds before it count as equilibration.

        Returns
        -------
        list of Estimate
            Each state's free energy less that of the first, in kT, with its standard error.

        Examples
        --------
        >>> folder = pc.new("triskelion", "free-energies", steps=10_000, damp=0.1)
        >>> pc.add_ladder(folder, "leg_stiffness", [800, 808], swap_every=100)
        >>> [round(state.value, 1) for state in pc.simulate(folder).exchange.free_energies(start=5)]
        [0.0, 0.3]
        """
        found = self._mbar(self._independent_rounds(start)).compute_free_energy_differences()
        first = -len(self.values)
        return list(
            map(Estimate, *(found[key][first, first:].tolist() for key in ("Delta_f", "dDelta_f")))
        )

    def reweighted(self, observable: Sequence[ArrayLike], start: int = 0) -> list[Estimate]:
        """Estimate the mean of an observable in each state from the samples of all, by MBAR.

        Parameters
        ----------
        observable
            Its value in each state at the end of each round, shape (states, rounds), in any unit.
            To record such values, set `thermo_every` or `dump_every` to `swap_every`.
        start
            The first round to use, counted from 0.

        Returns
        -------
        list of Estimate
            The mean in each state with its standard error, in the unit of `observable`.

        Examples
        --------
        >>> folder = pc.new("triskelion", "reweighted", steps=10_000, damp=0.1, thermo_every=100)
        >>> pc.add_ladder(folder, "leg_stiffness", [800, 808], swap_every=100)
        >>> exchange = pc.simulate(folder).exchange
        >>> temperatures = [run.thermo["temperature"] for run in exchange.runs]
        >>> [round(mean.value) for mean in exchange.reweighted(temperatures, start=5)]
        [1, 1]
        """
        series = np.asarray(observable, dtype=float)
        if series.shape != self._energies.shape[1::-1]:
            raise InputError(
                f"observable must have a row per state and a column per round, "
                f"{self._energies.shape[1::-1]}, not {series.shape}."
            )
        rounds = self._independent_rounds(start, series)
        found = self._mbar(rounds).compute_expectations(series[:, rounds].ravel())
        first = -len(self.values)
        return list(map(Estimate, found["mu"][first:].tolist(), found["sigma"][first:].tolist()))

    @property
    def _energies(self) -> Floats:
        """By round, the state that was sampled, and the state in which it is evaluated."""
        count = len(self.values)
        return np.asarray(self.swaps.iloc[:, 3 : 3 + count].to_numpy().reshape(-1, count, count))

    @cached_property
    def _biases(self) -> Floats:
        """The weights, in the order of `_energies`."""
        if self.weights is None:
            return np.zeros_like(self._energies)
        nodes, *states = self.weights.to_numpy().T
        found = [np.interp(self.swaps["coordinate"], nodes, own) for own in states]
        return np.transpose(found).reshape(self._energies.shape)

    def _independent_rounds(self, start: int, observable: Floats | Sequence[Floats] = ()) -> slice:
        spans = (self._energies[:, :, -1] - self._energies[:, :, 0]).T
        stride = np.max([statistical_inefficiency(row[start:]) for row in (*spans, *observable)])
        if np.isnan(stride):
            raise InputError(f"{self._path}: has too few independent rounds to reweight.")
        return slice(start, None, int(np.ceil(stride)))

    def _mbar(self, rounds: slice) -> Any:
        energies = self._energies[rounds]
        energies = energies - energies[:, :, :1]  # only differences between states matter
        counts = np.full(len(self.values), len(energies))
        if self.weights is not None:  # the sampled states, then the plain ones
            energies = np.concatenate([energies - self._biases[rounds], energies], axis=2)
            counts = np.concatenate([counts, 0 * counts])
        by_sample = energies.transpose(2, 1, 0).reshape(len(counts), -1)
        return mbar(by_sample, counts)
