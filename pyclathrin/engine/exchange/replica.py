"""One replica: a serial LAMMPS instance that has read the run folder's deck."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats
from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.engine.exchange import umbrella
from pyclathrin.engine.exchange.ladder import Ladder, Point
from pyclathrin.engine.exchange.variables import DeckVariables
from pyclathrin.engine.exchange.weights import Weights
from pyclathrin.engine.launch import execute, start_library
from pyclathrin.run_folder import commands, includes, layout
from pyclathrin.run_folder.deck import command_words


class Replica:
    """It takes all that the deck does before it includes output.lammps. Paths are relative."""

    def __init__(
        self,
        deck: str,
        system: Configuration,
        ladder: Ladder,
        seed: int,
        restart: Path,
        communicator: Any,
        variables: DeckVariables | None = None,
        bias: Sequence[str] = (),
    ) -> None:
        set_up, *rest = re.split(rf"(?m)^\s*include\s+{re.escape(layout.OUTPUT)}\b", deck)
        if not rest:
            raise InputError(
                f"{layout.DECK}: replica exchange needs its `include {layout.OUTPUT}`."
            )
        self._column_names = _column_names(set_up)
        self._force_field, self._ladder = ForceField(components=system.components), ladder
        self._variables, self._knobs = variables, dict[str, float]()
        self.origin = 0.0  # from which the springs of umbrella windows set out
        given = ["-var", "seed", str(seed), "-var", "checkpoint", str(restart)]
        self._lammps = start_library(given, communicator)
        execute(self._lammps, set_up, *bias, "thermo_modify norm no", includes.QUATERNION_COMPUTE)
        if self._lammps.has_id("fix", "resume"):
            execute(self._lammps, "fix_modify resume done")
        self._coefficients = commands.coefficient_commands(self._force_field)
        self.visits: list[float] = []  # the coordinate of weights or windows, at each sample
        self._coordinate = umbrella.VALUE if bias else None
        self._dumps = [("custom", layout.TRAJECTORY, includes.DUMP_COLUMNS, includes.DUMP_OPTIONS)]
        if len(system.triangles):
            execute(self._lammps, includes.ANGLE_COMPUTE)
            self._dumps += [
                ("local", layout.TRIANGLES, includes.ANGLE_COLUMNS, includes.ANGLE_OPTIONS)
            ]
        if system.changes_topology:
            execute(self._lammps, includes.BOND_COMPUTE)
            self._dumps += [("local", layout.BONDS, includes.BOND_COLUMNS, includes.BOND_OPTIONS)]

    def use_weights(self, fix: str, weights: Weights | None, state: int) -> None:
        self._coordinate = f"f_{fix}"
        if weights:
            execute(self._lammps, weights.command(fix, state))

    def coordinate(self) -> float:
        """Return that of the umbrella windows, before the first step."""
        execute(self._lammps, "run 0 post no")
        return float(self._lammps.eval(umbrella.VALUE))

    def advance(self, value: float | Point, steps: int, sample_every: int) -> dict[str, float]:
        """Run at `value`. Return the means of the thermo columns, and the last step and time."""
        self._evaluate(value)
        rows, self.visits = [], []
        for done in range(0, steps, sample_every):
            execute(self._lammps, f"run {min(sample_every, steps - done)} pre no post no")
            rows.append(self._lammps.last_thermo())
            if self._coordinate:
                self.visits.append(float(self._lammps.eval(self._coordinate)))
        means = {name: float(np.mean([row[name] for row in rows])) for name in rows[0]}
        means |= {name: rows[-1][name] for name in ("Step", "Time") if name in means}
        names = self._column_names
        return {names.get(str(k), names.get(n, n)): means[n] for k, n in enumerate(means, 1)}

    def energies(self, values: Floats) -> Floats:
        """Return the energy in kT at each of `values`, which has a row for each state."""
        if self._ladder.umbrella:
            return self._ladder.umbrella.energies(self.visits[-1], values.ravel().tolist())
        degree = self._ladder.degree(self._force_field)
        if degree is None or degree + 1 >= len(values):
            return np.array([self._evaluate(value) for value in values])
        values = values.ravel()
        polynomial = Chebyshev.interpolate(
            lambda nodes: np.array([self._evaluate(node) for node in nodes]),
            degree,
            domain=[values[0], values[-1]],
        )
        return np.asarray(polynomial(values))

    def write_frame(self, folder: Path) -> None:
        for style, name, columns, options in self._dumps:
            execute(
                self._lammps, f"write_dump all {style} {folder / name} {columns} modify {options}"
            )

    def write_restart(self, file: Path) -> None:
        execute(self._lammps, f"write_checkpoint {file}")

    def close(self) -> None:
        self._lammps.close()

    def _evaluate(self, value: ArrayLike) -> float:
        point, ladder = tuple(np.ravel(value).tolist()), self._ladder
        wanted = self._coefficients
        if ladder.axes_of_models:
            wanted = commands.coefficient_commands(ladder.at_point(self._force_field, point))
        # Only those that differ, since the deck may have changed the others.
        changes = [new for new, old in zip(wanted, self._coefficients, strict=True) if new != old]
        self._coefficients = wanted
        if ladder.umbrella:
            step = self._lammps.extract_global("ntimestep")
            centre = ladder.umbrella.centre_formula(self.origin, point[0], step)
            changes.append(f"variable {umbrella.FIX} equal {centre}")
        extra = self._variables.extra_energy if self._variables else ""
        if self._variables and self._knobs != (knobs := ladder.knobs_at(point)):
            changes += self._variables.commands(knobs)
            self._knobs = knobs
        execute(self._lammps, *changes, "run 0 post no")
        return float(self._lammps.eval(f"c_thermo_pe{extra}"))


def _column_names(deck: str) -> dict[str, str]:
    """Return what `thermo_modify colname` gives, by number or keyword: last_thermo ignores it."""
    return {
        column: name
        for words in command_words(deck)
        if words[0] == "thermo_modify"
        for keyword, column, name in zip(words, words[1:], words[2:], strict=False)
        if keyword == "colname"
    }
