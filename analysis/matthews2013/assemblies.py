"""The runs of free assembly behind Figs. 3 and 4, and the closed cages in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from pyclathrin import Run, load
from pyclathrin.core.parameters import Count, Parameters, Positive
from pyclathrin.measure import cages
from pyclathrin.models.patchy.triskelia import LegStiffness
from pyclathrin.pipeline.plan import Grid, RunSpec

Stiffness = float | str

USUAL_TRISKELIA = 36
FLOPPY = 100.0  # kT; legs below this stiffness are no part of the census
CLOSED = ("mini-coat", "barrel", "tennis-ball", "other")  # the cages that Fig. 3 tells apart
CALIBRATED_BOX = 150.0  # sigma; here a barrel melts at the ladder's low end
PASSES = 5  # of the weights, in the first half of a ladder's run, unless `passes` is given
FRAMES = 20  # of each state, at most


class Protocol(NamedTuple):
    label: str
    start: str
    weighted: bool


WEIGHTED = Protocol("random start, weights", "gas", True)
PLAIN = Protocol("random start, no weights", "gas", False)
FROM_BARREL = Protocol("barrel start, weights", "barrel", True)
PROTOCOLS = (WEIGHTED, PLAIN, FROM_BARREL)


class Ladders(Parameters):
    eps_tt: Annotated[Grid[Positive], Field(min_length=2)]
    rounds: Annotated[Count, Field(multiple_of=10)]
    sweeps: Count  # in a round
    repeats: Count = 1
    barrel_repeats: Count | None = None  # of the ladders from a barrel, if not `repeats`
    barrel_factor: Count = 1  # on the time in which their weights grow, as a barrel melts slowly
    passes: Count = PASSES
    box: Positive | None = None  # this and `pairing` are by default the example's
    pairing: Positive | None = None

    @model_validator(mode="after")
    def _passes_fit(self) -> Self:
        if self.rounds % (2 * self.passes):
            raise ValueError("rounds must be a multiple of twice the passes")
        return self

    def repeats_of(self, protocol: Protocol) -> range:
        return range((protocol == FROM_BARREL and self.barrel_repeats) or self.repeats)

    @property
    def has_calibrated_box(self) -> bool:
        return self.box == CALIBRATED_BOX

    @property
    def steps(self) -> int:
        return self.rounds * self.sweeps

    def run(self, stiffness: Stiffness, protocol: Protocol, repeat: int = 0) -> RunSpec:
        factor = self.barrel_factor if protocol == FROM_BARREL else 1
        knobs = {
            "leg_stiffness": stiffness,
            "start": protocol.start,
            "steps": self.steps + (factor - 1) * self.steps // 2,
            "tune_steps": self.steps // 4,
            "thermo_every": max(self.sweeps // 10, 1),
            "dump_every": self.sweeps * -(-self.rounds // (2 * FRAMES)),
        } | self.model_dump(include={"box", "pairing"}, exclude_none=True)
        ladder = {"parameter": "eps_tt", "values": self.eps_tt, "swap_every": self.sweeps}
        if protocol.weighted:
            ladder |= {
                "weight_steps": factor * self.steps // 2,
                "weight_passes": factor * self.passes,
            }
        return RunSpec("assembly", knobs, repeat, ladder)


class Growth(Parameters):
    """Independent runs from a gas, at one value of eps_tt."""

    leg_stiffness: LegStiffness
    eps_tt: Positive
    repeats: Count
    steps: Annotated[Count, Field(multiple_of=10)]
    n: Count = USUAL_TRISKELIA
    pairing: Grid[Positive] | None = None  # `repeats` runs for each; by default the deck's

    def runs(self) -> list[RunSpec]:
        knobs = self.model_dump(exclude={"repeats", "pairing"}, exclude_defaults=True)
        knobs |= {"dump_every": self.steps // 10, "thermo_every": 10}
        variants = [knobs | {"pairing": share} for share in self.pairing or ()] or [knobs]
        return [
            RunSpec("assembly", own, repeat) for repeat in range(self.repeats) for own in variants
        ]


@dataclass(frozen=True)
class Closure:
    """The first frame in which a run, or a replica of a ladder, holds a certain closed cage."""

    cage: cages.Cage
    run: Run
    frame: int
    triskelia: int  # in the whole box

    @property
    def label(self) -> str:
        return self.cage.name or f"{self.cage.size}-cage"


def is_floppy(stiffness: Stiffness) -> bool:
    return stiffness != "rigid" and float(stiffness) < FLOPPY


def is_fullerene(cage: cages.Cage) -> bool:
    return cage.faces.keys() <= {5, 6}


def closures(spec: RunSpec) -> list[Closure]:
    found: dict[tuple[int, str], Closure] = {}
    triskelia = spec.knobs.get("n", USUAL_TRISKELIA)
    for replica, run, frame in _frames_with_cages(load(spec.folder), bool(spec.ladder)):
        for cage in map(cages.classify, cages.clusters(run.frames[frame])):
            if cage.closed:
                found.setdefault((replica, cage.key), Closure(cage, run, frame, triskelia))
    return list(found.values())


def _frames_with_cages(whole: Run, is_ladder: bool) -> Iterator[tuple[int, Run, int]]:
    replicas = whole.exchange.swaps.set_index(["state", "step"])["replica"] if is_ladder else None
    for state, run in enumerate(whole.exchange.runs if is_ladder else [whole]):
        closed = run.thermo.set_index("step")["closed"]
        if closed.max() == 0:
            continue
        for index, frame in enumerate(run.frames):
            if closed.get(frame.step, 1) > 0:
                yield 0 if replicas is None else replicas[state, frame.step], run, index
