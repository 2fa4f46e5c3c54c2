"""What a sweep takes from each run: means with errors, and series against time."""

import inspect
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin._moved import moved_name
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.measure.by_name import function_of
from pyclathrin.measure.columns import CLOCKS, declared_units
from pyclathrin.protocols.input_files import python_sources

if TYPE_CHECKING:
    import pandas as pd

    from pyclathrin.runs.run import Run

FORMAT_VERSION = 2  # of the files of `record`, whose names depend on it
Results = dict[str, tuple[float, float]]  # quantity -> value, standard error


def source_text(entry: str) -> str:
    """Return the text of a user's function's file, and of the modules beside it that it imports."""
    return "".join(python_sources(Path(entry.rpartition(":")[0]))) if ":" in entry else ""


def measure(run: "Run", entries: list[str], discard: float) -> Results:
    """Without entries, take the rates of a run that has them, or else every thermo column."""
    means = record(run, entries, [], discard)["means"]
    return {name: (own["value"], own["error"]) for name, own in means.items()}


def record(run: "Run", entries: list[str], series: list[str], discard: float) -> dict[str, Any]:
    """Return the means of `entries` and the `series`, in reduced units, and what those are."""
    from pyclathrin.run_folder import rates

    if not entries:
        entries = series or (["rates"] if (run.path / rates.TABLE).exists() else [])
    sources = {entry: _Source(run, entry, 0) for entry in series}
    found: dict[str, Any] = {"means": {}, "series": {}, "units": vars(run.units)}

    def keep(kind: str, source: _Source, name: str, **values: Any) -> None:
        label = f"{source.entry.rpartition(':')[2]}.{name}" if name in found[kind] else name
        unit_of = source.units
        found[kind][label] = values | {
            "unit": (unit_of or {}).get(name),
            "known": unit_of is not None,
        }

    for entry in entries or [name for name in run.thermo if name not in CLOCKS]:
        source = sources.get(entry) or _Source(run, entry, discard)
        for name, (value, error) in source.means(discard).items():
            keep("means", source, name, value=value, error=error)
    for source in sources.values():
        table = source.table()
        clocks = {clock: table[clock].tolist() for clock in ("step", "time") if clock in table}
        for name, column in _numbers(table).items():
            keep("series", source, str(name), value=column.astype(float).tolist(), **clocks)
    return found


class _Source:
    """One entry of `measure` or `series`, whose frames are read once, from the share `skipped`."""

    def __init__(self, run: "Run", entry: str, skipped: float) -> None:
        self.run, self.entry, self.skipped = run, entry, skipped
        self.function = function_of(entry) if "." in entry or ":" in entry else None
        self._table: pd.DataFrame | None = None

    @property
    def units(self) -> dict[str, str] | None:
        if self.function:
            return declared_units(self.function)
        return {} if self.entry == "rates" else self.run.thermo_units

    def table(self) -> "pd.DataFrame":
        run = self.run
        if self.entry == "rates" or self._takes_run:
            raise InputError(f"{self.entry} has one result for a whole run, so it is no series.")
        if self.function is None:
            if self.entry not in run.thermo:
                raise unknown("thermo column", self.entry, run.thermo.columns)
            return run.thermo.filter(dict.fromkeys(["step", "time", self.entry]))
        if self._table is None:
            start = int(self.skipped * len(run.frames))
            self._table = run.measure(self.function, start=start).drop_duplicates("frame")
        return self._table

    def means(self, discard: float) -> Results:
        from pyclathrin.measure.statistics import mean_of_series

        if self.entry == "rates":
            return {
                " ".join(f"{row.site} {row.label} {row.quantity}".split())
                + " (upper bound)" * (row.status == "upper bound"): (row.value, row.error)
                for row in self.run.rates.itertuples()
            }
        if self.function and self._takes_run:
            result = self.function(self.run)
            named = (
                result.items() if hasattr(result, "items") else [(self.function.__name__, result)]
            )
            return {
                str(n): (float(v[0]), float(v[1]))
                if isinstance(v, tuple)
                else (float(v), float("nan"))
                for n, v in named
            }
        table = self.table()
        if self.function is None:
            kept = table[[self.entry]][int(discard * len(table)) :]
        else:
            kept = _numbers(table[table["frame"] >= int(discard * len(self.run.frames))])
        return {str(name): mean_of_series(kept[name]) for name in kept}

    @property
    def _takes_run(self) -> bool:
        names = inspect.signature(self.function).parameters if self.function else {}
        return next(iter(names), None) == "run"


def _numbers(table: "pd.DataFrame") -> "pd.DataFrame":
    return table.drop(columns=list(CLOCKS), errors="ignore").select_dtypes(["number", "bool"])


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)
