"""The file that describes a sweep, checked before any job starts."""

import hashlib
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import Count, Parameters
from pyclathrin.core.quantities import has_quantity
from pyclathrin.io.csv_table import read_rows
from pyclathrin.io.yaml_file import read_yaml
from pyclathrin.measure.by_name import located
from pyclathrin.pipeline.plan import RunSpec, as_list, source_of
from pyclathrin.protocols.input_files import is_file_name
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import Knob
from pyclathrin.sweep import measures

MOST_RUNS = 100_000
_List = BeforeValidator(as_list)
_SWITCHES = {"yes": True, "on": True, "no": False, "off": False}


class Plot(Parameters):
    x: str | None = None  # a knob; by default the one with the most values
    y: Annotated[list[str], _List] = []  # noqa: RUF012 (pydantic copies it)
    log: Annotated[list[Literal["x", "y"]], _List] = []  # noqa: RUF012
    labels: dict[str, str] = {}  # noqa: RUF012


class Settings(Parameters):
    format_version: Literal[1] = 1
    example: str | None = None
    deck: str | None = None
    paper: str | None = None
    scale: str = "demo"
    set: dict[str, Any] = {}  # noqa: RUF012
    grid: dict[str, Annotated[list[Any], Field(min_length=1), _List]] = {}  # noqa: RUF012
    points: str | None = None
    repeats: Count = 1
    measure: Annotated[list[str], _List] = []  # noqa: RUF012
    series: Annotated[list[str], _List] = []  # noqa: RUF012
    units: Literal["reduced", "lab"] = "reduced"
    discard: Annotated[float, Field(ge=0, lt=1)] = 0.2
    plot: Plot = Plot()


@dataclass(frozen=True)
class Sweep:
    file: Path
    settings: Settings

    @classmethod
    def read(cls, file: Path) -> "Sweep":
        record = read_yaml(file)
        try:
            sweep = cls(file.resolve(), Settings.parse(record))
            sweep._check()
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
        return sweep

    @property
    def folder(self) -> Path:
        return Path("results", "sweeps", re.sub(r"[^\w.-]", "_", self.file.stem))

    @property
    def source(self) -> str:
        """An example's name, or the whole path of a Python file or of a deck."""
        if self.settings.deck is None:
            example = str(self.settings.example)
            return str(self.file.parent / example) if example.endswith(".py") else example
        deck = self.file.parent / self.settings.deck
        return str(deck / layout.DECK if deck.is_dir() else deck)

    @cached_property
    def points(self) -> list[dict[str, Any]]:
        """The knobs that vary: each row of the CSV file with each point of the grid."""
        grid = {
            name: [self._switched(name, value) for value in values]
            for name, values in self.settings.grid.items()
        }
        rows = list(self._rows()) if self.settings.points else [{}]
        if (
            count := len(rows) * math.prod(map(len, grid.values())) * self.settings.repeats
        ) > MOST_RUNS:
            raise InputError(f"It has {count} runs, but the limit is {MOST_RUNS}.")
        found = [
            {
                name: self._one_form(name, value)
                for name, value in (row | dict(zip(grid, values, strict=True))).items()
            }
            for row in rows
            for values in product(*grid.values())
        ]
        return list({repr(point): point for point in found}.values())

    @cached_property
    def runs(self) -> list[tuple[dict[str, Any], RunSpec]]:
        return [
            (point, RunSpec(self.source, self._located(self._fixed | point), repeat))
            for point in self.points
            for repeat in range(self.settings.repeats)
        ]

    @cached_property
    def measures(self) -> list[str]:
        return [located(entry, self.file.parent) for entry in self.settings.measure]

    @cached_property
    def series(self) -> list[str]:
        return [located(entry, self.file.parent) for entry in self.settings.series]

    def unit_of(self, knob: str) -> str | None:
        """Return the reduced unit of a knob, if it has one."""
        return self._knobs[knob].unit

    def has_quantities(self, knob: str) -> bool:
        """Return whether a knob that varies is given as a quantity at any point."""
        return knob in self._given_as_quantities

    @cached_property
    def _given_as_quantities(self) -> frozenset[str]:
        return frozenset(n for point in self.points for n in point if has_quantity(point[n]))

    @cached_property
    def _knobs(self) -> dict[str, Knob]:
        return source_of(self.source).knobs

    def measured(self, run: RunSpec) -> Path:
        """Return the file of a run's results, which is named after all that they depend on."""
        return self.folder / "measured" / f"{run.folder.name}-{self._measures_digest}.json"

    @cached_property
    def _measures_digest(self) -> str:
        parts = [
            measures.FORMAT_VERSION,
            self.settings.discard,
            self.settings.measure,
            self.settings.series,
            *map(measures.source_text, self.measures + self.series),
        ]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]

    @property
    def paper_settings(self) -> dict[str, Any]:
        """What `set` gives to a paper."""
        return self._located(self.settings.set)

    @cached_property
    def _fixed(self) -> dict[str, Any]:
        given = self.settings.set.items()
        return {name: self._one_form(name, self._switched(name, value)) for name, value in given}

    @cached_property
    def _text_knobs(self) -> list[str]:
        return [name for name, knob in self._knobs.items() if isinstance(knob.value, str)]

    def _switched(self, name: str, value: Any) -> Any:
        """yes and no are words to a knob of text, and true and false to any other."""
        is_word = isinstance(value, str) and name not in self._text_knobs
        return _SWITCHES.get(value.lower(), value) if is_word else value

    def _one_form(self, name: str, value: Any) -> Any:
        is_text = name in self._text_knobs and isinstance(value, str)
        return value if is_text and re.match(r"(?i)0\d|true|false", value) else _plain(value)

    def _located(self, knobs: dict[str, Any]) -> dict[str, Any]:
        """A knob of an example that names a file beside the sweep's is found from any folder."""

        def whole(name: str, value: Any) -> Any:
            if isinstance(value, list):
                return [whole(name, each) for each in value]
            is_file = not self.settings.deck and is_file_name(name, value, self.file.parent)
            return str(self.file.parent / value) if is_file else value

        return {name: whole(name, value) for name, value in knobs.items()}

    def _rows(self) -> Iterator[dict[str, str]]:
        source = source_of(self.source)
        first = {name: self._switched(name, own[0]) for name, own in self.settings.grid.items()}
        fixed = self._fixed | first
        for place, row in read_rows(self.file.parent / str(self.settings.points), source.knobs):
            try:
                source.resolve(self._located(fixed | row))
            except InputError as error:
                if str(error).partition(" cannot be ")[0] in fixed:  # no fault of this row's
                    raise
                raise InputError(f"{place}: {error}") from None
            if twice := sorted(row.keys() & fixed.keys()):
                raise InputError(f"{place}: {twice[0]} is also under `set` or `grid`.")
            yield row

    def _check(self) -> None:
        own = self.settings
        if [own.example, own.deck, own.paper].count(None) != 2:
            raise InputError("It must name one of `example`, `deck` and `paper`.")
        if own.paper:
            if more := sorted(own.model_fields_set - {"format_version", "paper", "scale", "set"}):
                raise InputError(f"A paper takes only `scale` and `set`, not `{more[0]}`.")
            return
        if own.example and "/" in own.example and not own.example.endswith(".py"):
            raise InputError(
                f"example cannot be {own.example!r}: it takes a name or a Python file. Name any "
                "other file under `deck`."
            )
        knobs = self._knobs
        if twice := sorted(own.set.keys() & own.grid.keys()):
            raise InputError(f"{twice[0]} is under both `set` and `grid`.")
        if strays := sorted((own.set | self.points[0]).keys() - knobs.keys()):
            raise unknown("knob", strays[0], knobs)
        if "seed" in own.set | self.points[0]:
            raise InputError("Each run's seed follows from its knobs. Use `repeats` instead.")
        if own.repeats > 1 and "seed" not in knobs:
            raise InputError(f"{self.source}: repeats need a line `variable seed index 1`.")
        if own.plot.x is not None and own.plot.x not in self.points[0]:
            raise unknown("knob to plot against", own.plot.x, self.points[0])
        for _, run in self.runs:
            self.measured(run)
        if own.units == "lab":
            defaults = {name: knob.value for name, knob in knobs.items()}
            if source_of(self.source).units(defaults | self.runs[0][1].knobs).sigma_nm is None:
                raise InputError("`units: lab` needs a model that says how long sigma is.")


def _plain(value: Any) -> Any:
    """Give 5, 5.0 and "5e0" one form, as they must name the same run."""
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return value.lower() == "true"
    try:
        number = float(value) if not isinstance(value, bool) else math.nan
    except (TypeError, ValueError, OverflowError):
        return value
    if not math.isfinite(number) or isinstance(value, int):
        return value
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
