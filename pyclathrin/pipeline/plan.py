"""What a paper asks of the pipeline: its items, and the simulations behind them."""

import hashlib
import json
import math
from abc import abstractmethod
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field

from pyclathrin.core.parameters import Parameters
from pyclathrin.core.quantities import split_quantity
from pyclathrin.protocols.examples import Example, find_example
from pyclathrin.protocols.own_deck import OwnDeck
from pyclathrin.run_folder.deck import command_words

RUNS = Path("results", "runs")
FINISHED = "finished"  # the only declared output: Snakemake deletes those when a job is killed


def as_list(values: Any) -> Any:
    """Return a list for a value, a list, or a range {from, to, step}, which never passes `to`."""
    if isinstance(values, dict) and values.keys() & {"from", "to", "step"}:
        return _range(values)
    return values if isinstance(values, list | tuple) else [values]


def _range(ends: dict[str, Any]) -> list[Any]:
    if any(map(split_quantity, ends.values())):
        parts = {key: split_quantity(end) or (end, "") for key, end in ends.items()}
        unit, *others = {unit for _, unit in parts.values()}
        if others:
            raise ValueError("a range needs the same unit for `from`, `to` and `step`")
        return [f"{number:.12g} {unit}" for number in _range({k: p[0] for k, p in parts.items()})]
    try:  # as decimals, so that three steps of 0.1 reach 0.3
        first, last, step = (Decimal(str(ends[key])) for key in ("from", "to", "step"))
    except (KeyError, InvalidOperation):
        first = last = step = Decimal("nan")
    if len(ends) != 3 or not all(math.isfinite(number) for number in (first, last, step)):
        raise ValueError("a range has `from`, `to` and `step`, with a number for each")
    if not (float(step) and 0 <= (steps := (last - first) / step) <= 10_000):
        raise ValueError("a range must lead from `from` to `to` in at most 10000 steps")
    slack = Decimal("0.0001")  # of a step, for one that was rounded, as 0.1666667 is
    return [float(first + k * step) for k in range(int(steps + slack) + 1)]


def _ascending(values: list[Any]) -> list[Any]:
    return sorted(set(values), key=lambda value: (isinstance(value, str), value))


_Value = TypeVar("_Value")
# A setting with one value, a list, or a range {from, to, step}. Words sort after numbers.
Grid = Annotated[
    list[_Value], Field(min_length=1), BeforeValidator(as_list), AfterValidator(_ascending)
]


@dataclass(frozen=True)
class RunSpec:
    """One simulation: an example or deck, its knobs and a repeat number. All scales share it."""

    example: str
    knobs: dict[str, Any]
    repeat: int = 0
    ladder: dict[str, Any] | None = None  # the arguments of add_ladder or add_umbrella

    @cached_property
    def seed(self) -> int:
        return (
            int(_digest(source_of(self.example).name, self.knobs, self.repeat, *self._ladder), 16)
            % 2**31
        )

    @cached_property
    def folder(self) -> Path:
        """Named after all that the result depends on, so a change never reuses a checkpoint."""
        example = source_of(self.example)
        builder_knobs, deck = example.resolve({**self.knobs, "seed": self.seed})
        built_with = builder_knobs.model_dump(mode="json")
        others = example.depends_on(builder_knobs, deck)
        key = _digest(example.name, built_with, command_words(deck), others, *self._ladder)
        return RUNS / f"{example.name}-{key[:12]}"

    def to_json(self) -> str:
        return json.dumps([self.example, self.knobs, self.repeat, self.ladder], sort_keys=True)

    @property
    def _ladder(self) -> list[Any]:
        return [self.ladder] if self.ladder else []


@dataclass(frozen=True)
class Item:
    """A numbered figure or table. The script of that name in the paper's folder makes it."""

    name: str
    caption: str
    runs: tuple[RunSpec, ...] = ()
    has_csv: bool = False
    has_movie: bool = False
    files: tuple[Path, ...] = ()  # of the user's, which the script reads

    @property
    def label(self) -> str:
        """How a paper would name it."""
        for prefix, kind in (("fig", "Fig."), ("table", "Table"), ("movie", "Movie")):
            if self.name.startswith(prefix):
                return f"{kind} {self.name.removeprefix(prefix).lstrip('0')}"
        return self.name.capitalize()

    @property
    def suffixes(self) -> list[str]:
        return ["png", "pdf", "claims.json", *["csv"] * self.has_csv, *["gif"] * self.has_movie]


class Plan(Parameters):
    """A paper's settings at one scale. analysis/PAPER/plan.py names its subclass PLAN."""

    title: ClassVar[str]
    order: ClassVar[int] = 100  # the pages show papers with a lower one first
    cover: ClassVar[str] = ""  # the item whose picture stands for the paper; by default the first

    @abstractmethod
    def items(self) -> list[Item]: ...


def source_of(name: str) -> Example | OwnDeck:
    """Return the example of this name or Python file, or the deck at this path."""
    return OwnDeck(Path(name)) if "/" in name and not name.endswith(".py") else _example(name)


_example = cache(find_example)


def _digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
