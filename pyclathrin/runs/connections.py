"""Finding the bonds and angles of a frame, which are in other files than its atoms."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.topology import Topology
from pyclathrin.run_folder.trajectory import Snapshot, Trajectory

MEMBERS = {"bonds": 2, "angles": 3}


class Connections:
    """The bonds and angles of each frame of `trajectory`.

    They are in `dumps`, by their kind, or in `topology`. A run without that file has either kind
    in a dump for every frame, or keeps those of its start.
    """

    def __init__(
        self, trajectory: Trajectory, dumps: dict[str, Trajectory], topology: Topology | None
    ) -> None:
        self._trajectory, self._dumps, self._topology = trajectory, dumps, topology
        self._entries = topology.entries if topology else []
        self._entries_at = _places([entry.step for entry in self._entries])
        # For each kind, the entries that leave it to a dump, and the rank of each among them.
        self._dumped: dict[str, dict[int, int]] = {}
        for kind in MEMBERS:
            numbers = [k for k, entry in enumerate(self._entries) if getattr(entry, kind) is None]
            self._dumped[kind] = {number: rank for rank, number in enumerate(numbers)}
        self._in_dumps: dict[str, list[int | None]] = {}

    @cached_property
    def frame_count(self) -> int:
        """How many frames are whole. A run under way may lack the last one's bonds or angles."""
        count = len(self._trajectory)
        if self._topology is None:
            return min([count, *map(len, self._dumps.values())])
        for kind, dump in self._dumps.items():
            if len(dump) < len(ranks := self._dumped[kind]):
                last = self._entries[max(ranks)]
                if last.step == self._trajectory[count - 1].step:
                    return count - 1
        return count

    @cached_property
    def steps(self) -> list[int]:
        """The step of each frame. This reads them all."""
        return _steps(self._trajectory)

    def require_dumps(self) -> None:
        """Raise an InputError if a dump lacks more than its last frame."""
        for kind, dump in self._dumps.items():
            needed = len(self._dumped[kind] if self._topology else self._trajectory)
            if needed and len(dump) < max(needed - 1, 1):
                raise InputError(
                    f"{dump.path}: has the {dump.path.stem} of {len(dump)} frames, but "
                    f"{layout.TRAJECTORY} has {len(self._trajectory)}. Keep this file whole, and "
                    "give both dumps the same steps in `dump_modify`."
                )

    def entry_number(self, index: int, step: int) -> int:
        """Return which entry of the topology file belongs to frame `index`, which is of `step`."""
        candidates = self._entries_at.get(step, [])
        if len(candidates) == 1:
            return candidates[0]
        if candidates and (found := self._entry_numbers[index]) is not None:
            return found
        assert self._topology is not None
        warnings.warn(
            f"{self._topology.path}: lacks some frames, as after `unfix topology` or with a dump "
            "that is not named `trajectory`. They get the last bonds and angles that it has.",
            stacklevel=2,
        )
        return max((k for k, own in enumerate(self._entries) if own.step <= step), default=0)

    def table(self, kind: str, index: int, step: int) -> tuple[Ints, str] | None:
        """Return rows of a type and atom IDs and their place, or None for those of the start."""
        if self._topology is None:
            return self._listed(kind, index, step) if kind in self._dumps else None
        number = self.entry_number(index, step)
        if (table := getattr(self._entries[number], kind)) is not None:
            return self._topology.rows(table).astype(np.int64), str(self._topology.path)
        if kind not in self._dumps:
            raise InputError(f"{self._topology.path}: leaves the {kind} to an unknown dump.")
        return self._listed(kind, self._index_in_dump(kind, self._dumped[kind][number]), step)

    @cached_property
    def _entry_numbers(self) -> list[int | None]:
        return _matched(self.steps, [entry.step for entry in self._entries])

    def _index_in_dump(self, kind: str, rank: int) -> int | None:
        dump, numbers = self._dumps[kind], self._dumped[kind]
        if len(numbers) - len(dump) in (0, 1):
            return rank
        if kind not in self._in_dumps:
            steps = [self._entries[number].step for number in numbers]
            self._in_dumps[kind] = _matched(steps, _steps(dump))
        return self._in_dumps[kind][rank]

    def _listed(self, kind: str, index: int | None, step: int) -> tuple[Ints, str]:
        dump = self._dumps[kind]
        listed: Snapshot | None = None if index is None or index >= len(dump) else dump[index]
        if listed is None or listed.step != step:
            raise InputError(
                f"{dump.path}: lacks the {kind} of step {step}, or has them out of turn. Give it "
                f"the same `dump_modify` settings for its steps as {layout.TRAJECTORY}."
            )
        columns = " ".join(["type", "atom1", "atom2", "atom3"][: MEMBERS[kind] + 1])
        table = listed.table(columns).astype(np.int64)
        return table[table[:, 0] > 0], listed.place  # delete_bonds makes a type negative


def _steps(dump: Trajectory) -> list[int]:
    return [dump[index].step for index in range(len(dump))]


def _places(steps: Sequence[int]) -> dict[int, list[int]]:
    places = defaultdict(list)
    for place, step in enumerate(steps):
        places[step].append(place)
    return dict(places)


def _matched(steps: Sequence[int], among: Sequence[int]) -> list[int | None]:
    """Return the place of each of `steps` in `among`, in which reset_timestep may repeat a step.

    It goes from the end, since a dump that is defined anew may have overwritten its first frames.
    """
    places, limit = _places(among), len(among)
    found: list[int | None] = []
    for step in reversed(steps):
        place = max((place for place in places.get(step, []) if place < limit), default=None)
        limit = limit if place is None else place
        found.append(place)
    return found[::-1]
