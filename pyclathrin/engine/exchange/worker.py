"""Runs the exchange of the present folder. Under MPI each rank is a worker with several replicas.

All workers know all energies and make the same decisions; the first one keeps the records.
"""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, SimulationError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.registry import with_classes
from pyclathrin.engine.exchange import progress, swaps
from pyclathrin.engine.exchange.ladder import SWAPS, WEIGHTS, Ladder, state_folder, weighted_fix
from pyclathrin.engine.exchange.ladder_deck import groups_of, require_fit
from pyclathrin.engine.exchange.replica import Replica
from pyclathrin.engine.exchange.umbrella import SAMPLES
from pyclathrin.engine.exchange.variables import DeckVariables
from pyclathrin.engine.exchange.weights import Weights
from pyclathrin.engine.launch import load_mpi
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import with_knobs
from pyclathrin.run_folder.folder import RunFolder

TUNING_PASSES = 4
CHECKPOINT_SECONDS = 60
SAMPLES_IN_A_ROUND = 10  # of the coordinate of umbrella windows, at least


class Worker:
    def __init__(self, world: Any, alone: Any) -> None:
        self.world = world
        self.folder = RunFolder.open(".")
        self.ladder = Ladder.read(self.folder.path)
        self.knobs = {"thermo_every": 100, "dump_every": 1000} | self.folder.knobs
        self.system = self.folder.start()
        if self.ladder.states is None and self.ladder.axes_of_models:
            components = with_classes(self.system.components, "to tune a ladder")
            self.system = replace(self.system, components=components)
        self._check_steps()
        models = ForceField(components=self.system.components)
        states = [self.ladder.at_point(models, point) for point in self.ladder.points()]
        for caution in self._on_first(require_fit, self.folder, states):
            self._on_first(print, f"WARNING: ladder: {caution}")
        self.weighted_fix = weighted_fix(self.folder) if self.ladder.weight_steps else None
        self.progress: progress.Progress = self._on_first(
            progress.resume, self.ladder.values, len(states)
        )
        names = list(self.ladder.knobs_at(self.ladder.points()[0]))
        variables = DeckVariables(self.folder, names) if names else None
        windows = self.ladder.umbrella
        bias = windows.commands(self.system, groups_of(self.folder)) if windows else ()
        self.replicas = {
            k: Replica(
                self.folder.deck,
                self.system,
                self.ladder,
                (self.knobs["seed"] + k * 2**32) % 2**63,
                self.progress.restart_file(k),
                alone,
                variables,
                bias,
            )
            for k in range(world.rank, len(states), world.size)
        }
        if windows and self.progress.origin is None:
            origin = self._on_first(lambda: self.replicas[0].coordinate())
            self.progress = self.progress.model_copy(update={"origin": origin})
        for replica in self.replicas.values():
            replica.origin = self.progress.origin or 0.0

    @property
    def step(self) -> int:
        return self.progress.rounds * self.ladder.swap_every

    @property
    def sample_every(self) -> int:
        often = max(self.ladder.swap_every // SAMPLES_IN_A_ROUND, 1)
        every = int(self.knobs["thermo_every"])
        return min(every, often) if self.ladder.umbrella else every

    def run(self) -> None:
        self._on_first(print, f"Step\n{self.step}")
        last_checkpoint = time.monotonic()
        while self.step < self.knobs["steps"]:
            self._round()
            stop, due = self._on_first(self._should_pause, last_checkpoint)
            finished = self.step >= self.knobs["steps"]
            if stop or due or finished:
                self._checkpoint()
                last_checkpoint = time.monotonic()
            if stop and not finished:
                self._on_first(print, f"Stopped on request at step {self.step}")
                break
        for replica in self.replicas.values():
            replica.close()

    def _round(self) -> None:
        values = np.array(self.ladder.points(self.progress.values))
        replicas, every = np.array(self.progress.replicas), self.ladder.swap_every
        recorded = self.step >= self.ladder.unrecorded_steps
        if recorded and self.step - every < self.ladder.unrecorded_steps:
            self._on_first(self._create_states)
        frame_due = (self.step + every) % max(self.knobs["dump_every"], every) < every
        own = {}
        for state, number in enumerate(replicas):
            if replica := self.replicas.get(number):
                if self.weighted_fix:
                    replica.use_weights(self.weighted_fix, self.progress.weights, state)
                row = replica.advance(values[state], every, self.sample_every)
                if recorded and frame_due:
                    replica.write_frame(state_folder(self.folder.path, state))
                own[state] = row, replica.energies(values), replica.visits
        found = {
            state: result for part in self.world.allgather(own) for state, result in part.items()
        }
        rows, plain, visits = zip(*(found[state] for state in range(len(values))), strict=True)
        energies = np.array(plain)
        if recorded and self.world.rank == 0:
            self._record(rows, energies, visits)
        if weights := self.progress.weights:
            energies -= [weights.at(own[-1]) for own in visits]
        # The first worker's arithmetic decides: others may round differently.
        self.progress = self._on_first(self._after_swaps, energies, visits)

    def _after_swaps(self, energies: Floats, visits: Sequence[list[float]]) -> progress.Progress:
        before = self.progress
        replicas = np.array(before.replicas)
        order = swaps.path(len(before.values), len(replicas), before.rounds)
        probabilities = swaps.swap_probabilities(energies[np.ix_(order, order)])
        # Windows that are still on their way have other springs than their energies say.
        if not (self.ladder.umbrella and 2 * self.step < self.ladder.unrecorded_steps):
            seed = self.knobs["seed"]
            replicas[order] = swaps.swapped(replicas[order], probabilities, seed, before.rounds)
        changes: dict[str, Any] = {"rounds": before.rounds + 1, "replicas": replicas.tolist()}
        if self.step < self.ladder.tune_steps:
            seen = [*before.acceptances, probabilities.tolist()]
            changes["acceptances"] = seen
            tuning_rounds = -(-self.ladder.tune_steps // self.ladder.swap_every)
            if len(seen) >= max(tuning_rounds // TUNING_PASSES, 1):
                values = swaps.evened(np.array(before.values), np.mean(seen, axis=0))
                changes |= {"values": values.tolist(), "acceptances": []}
        elif self.weighted_fix and self.step < self.ladder.unrecorded_steps:
            changes |= self._iterated_weights(visits)
        print(self.step + self.ladder.swap_every, flush=True)
        return before.model_copy(update=changes)

    def _iterated_weights(self, visits: Sequence[list[float]]) -> dict[str, Any]:
        ladder, before = self.ladder, self.progress
        seen = [
            old + new for old, new in zip(before.visits or [[]] * len(visits), visits, strict=True)
        ]
        rounds_left = -((self.step - ladder.unrecorded_steps) // ladder.swap_every) - 1
        if rounds_left % (ladder.weight_steps // ladder.swap_every // ladder.weight_passes):
            return {"visits": seen}
        weights = before.weights or Weights(spacing=ladder.weight_spacing, values=[[0]] * len(seen))
        return {"visits": [], "weights": weights.flattened(seen)}

    def _create_states(self) -> None:
        """Each state's output is a run folder of its own, at that state's value."""
        origin = {key: self.folder.record[key] for key in ("example", "builder_knobs")}
        for state, point in enumerate(self.ladder.points(self.progress.values)):
            path = state_folder(self.folder.path, state)
            if not path.exists():
                names = (axis.parameter for axis in self.ladder.axes)
                knobs = origin["builder_knobs"] | dict(zip(names, point, strict=True))
                system = self.ladder.at_point(self.system, point)
                own = origin | {"builder_knobs": knobs, "exchange_state": state}
                deck = with_knobs(self.folder.deck, self.ladder.knobs_at(point))
                RunFolder.create(path, system, deck, own)
        if weights := self.progress.weights:
            header = ",".join(["coordinate", *(f"w{k}" for k in range(len(weights.values)))])
            table = np.vstack([weights.nodes, weights.values]).T.tolist()
            _append(Path(WEIGHTS), header, [",".join(map(str, row)) for row in table])

    def _record(
        self, rows: Sequence[dict[str, float]], energies: Floats, visits: Sequence[list[float]]
    ) -> None:
        for state, row in enumerate(rows):
            log = state_folder(self.folder.path, state) / layout.THERMO
            _append(log, " ".join(row), [" ".join(f"{value:.10g}" for value in row.values())])
        header = ",".join(["step,state,replica", *(f"u{state}" for state in range(len(rows)))])
        header += ",coordinate" * bool(visits[0])
        lines = [
            ",".join(
                map(
                    str,
                    [
                        rows[state]["Step"],
                        state,
                        replica,
                        *energies[state].tolist(),
                        *visits[state][-1:],
                    ],
                )
            )
            for state, replica in enumerate(self.progress.replicas)
        ]
        _append(Path(SWAPS), header, lines)
        if self.ladder.umbrella:
            end, every = self.step + self.ladder.swap_every, self.sample_every
            samples = [
                f"{min(self.step + k * every, end)},{state},{replica},{value:.8g}"
                for state, replica in enumerate(self.progress.replicas)
                for k, value in enumerate(visits[state], 1)
            ]
            _append(Path(SAMPLES), "step,state,replica,coordinate", samples)

    def _should_pause(self, last_checkpoint: float) -> tuple[bool, bool]:
        seconds = float(self.knobs.get("checkpoint_seconds", CHECKPOINT_SECONDS))
        return Path(layout.STOP).exists(), time.monotonic() - last_checkpoint >= seconds

    def _checkpoint(self) -> None:
        self.progress.restart_file(0).parent.mkdir(exist_ok=True)
        for number, replica in self.replicas.items():
            replica.write_restart(self.progress.restart_file(number))
        self.world.barrier()
        self._on_first(progress.commit, self.progress)

    def _check_steps(self) -> None:
        if not {"seed", "steps"} <= self.knobs.keys():
            raise InputError(f"{layout.DECK}: replica exchange needs the knobs seed and steps.")
        if (
            self.knobs["steps"] % self.ladder.swap_every
            or self.knobs["steps"] <= self.ladder.unrecorded_steps
        ):
            raise InputError(
                f"steps cannot be {self.knobs['steps']}: it must be a multiple of swap_every "
                f"({self.ladder.swap_every}), and above the steps that tune or settle "
                f"({self.ladder.unrecorded_steps})."
            )

    def _on_first(self, action: Callable[..., Any], *arguments: Any) -> Any:
        return self.world.bcast(action(*arguments) if self.world.rank == 0 else None)


def _append(file: Path, header: str, lines: list[str]) -> None:
    with file.open("a", encoding="utf-8") as stream:
        stream.write("\n".join(lines if stream.tell() else [header, *lines]) + "\n")


def main() -> None:
    load_mpi()
    from mpi4py import MPI

    try:
        Worker(MPI.COMM_WORLD, MPI.COMM_SELF).run()
    except Exception as error:  # the other workers would wait for this one for ever
        expected = isinstance(error, InputError | SimulationError | OSError)
        print(f"ERROR: {error if expected else repr(error)}", flush=True)
        if MPI.COMM_WORLD.size > 1:
            time.sleep(0.2)  # lets the launcher pass the message on
            MPI.COMM_WORLD.Abort(1)
        sys.exit(1)


if __name__ == "__main__":
    main()
