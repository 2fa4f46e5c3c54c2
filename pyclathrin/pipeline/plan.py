"""What a paper asks of the pipeline: its items, and the simulations behind them."""

import hashlib
import json
from abc import abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, ClassVar

from pyclathrin.examples import find_example
from pyclathrin.parameters import Parameters

RUNS = Path("results", "runs")
FINISHED = "finished"  # the only declared output: Snakemake deletes those when a job is killed


@dataclass(frozen=True)
class RunSpec:
    """One simulation: an example, its knobs and a repeat number. All scales share their runs."""

    example: str
    knobs: dict[str, Any]
    repeat: int = 0

    @property
    def seed(self) -> int:
        return int(_digest(self.example, self.knobs, self.repeat), 16) % 2**31

    @cached_property
    def folder(self) -> Path:
        """Named after all that the result depends on, so a change never reuses a checkpoint."""
        example = _example(self.example)
        builder_knobs, deck = example.resolve({**self.knobs, "seed": self.seed})
        commands = [words for line in deck.split("\n") if (words := line.partition("#")[0].split())]
        built_with = builder_knobs.model_dump(mode="json")
        key = _digest(self.example, built_with, commands, example.physics_versions)
        return RUNS / f"{self.example}-{key[:12]}"

    def to_json(self) -> str:
        return json.dumps([self.example, self.knobs, self.repeat], sort_keys=True)


@dataclass(frozen=True)
class Item:
    """A numbered figure or table. The script of that name in the paper's folder makes it."""

    name: str
    caption: str
    runs: tuple[RunSpec, ...] = ()
    has_csv: bool = False

    @property
    def suffixes(self) -> list[str]:
        return ["png", "pdf", "claims.json", *(["csv"] if self.has_csv else [])]


class Plan(Parameters):
    """A paper's settings at one scale. analysis/PAPER/plan.py names its subclass PLAN."""

    title: ClassVar[str]

    @abstractmethod
    def items(self) -> list[Item]: ...


_example = cache(find_example)


def _digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
