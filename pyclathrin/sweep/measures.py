"""What a sweep takes from each run: means with errors, of columns or of functions."""

import ast
import inspect
import pkgutil
import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin import measure as our_measures
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.text import read_text
from pyclathrin.protocols.input_files import python_sources

if TYPE_CHECKING:
    from pyclathrin.runs.run import Run

Results = dict[str, tuple[float, float]]  # quantity -> value, standard error
_CLOCKS = ("frame", "step", "time", "index", "cluster")


def located(entry: str, home: Path) -> str:
    """Check an entry of `measure`, and give the file of a user's function its whole path."""
    file, colon, name = entry.rpartition(":")
    if colon:
        try:
            tree = ast.parse(read_text(home / file))
        except SyntaxError as error:
            raise InputError(f"{home / file}, line {error.lineno}: {error.msg}.") from None
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
        if name not in defined:
            raise InputError(f"{file}: {unknown('function', name, defined)}")
        return f"{home / file}:{name}"
    if "." in entry:
        _function(entry)
    return entry


def source_text(entry: str) -> str:
    """Return the text of a user's function's file, and of the modules beside it that it imports."""
    return "".join(python_sources(Path(entry.rpartition(":")[0]))) if ":" in entry else ""


def measure(run: "Run", entries: list[str], discard: float) -> Results:
    """Without entries, take the rates of a run that has them, or else every thermo column."""
    from pyclathrin.run_folder import rates

    if not entries and (run.path / rates.TABLE).exists():
        entries = ["rates"]
    found: Results = {}
    for entry in entries or [name for name in run.thermo if name not in _CLOCKS]:
        for name, result in _results(run, entry, discard).items():
            found[f"{entry.rpartition(':')[2]}.{name}" if name in found else name] = result
    return found


def _results(run: "Run", entry: str, discard: float) -> Results:
    if entry == "rates":
        return {
            " ".join(f"{row.site} {row.label} {row.quantity}".split())
            + " (upper bound)" * (row.status == "upper bound"): (row.value, row.error)
            for row in run.rates.itertuples()
        }
    if "." not in entry and ":" not in entry:
        if entry not in run.thermo:
            raise unknown("thermo column", entry, run.thermo.columns)
        return _means(run.thermo[[entry]][int(discard * len(run.thermo)) :])
    function = _function(entry)
    if next(iter(inspect.signature(function).parameters), None) == "run":
        result = function(run)
        named = result.items() if hasattr(result, "items") else [(function.__name__, result)]
        return {
            str(n): (float(v[0]), float(v[1])) if isinstance(v, tuple) else (float(v), float("nan"))
            for n, v in named
        }
    table = run.measure(function, start=int(discard * len(run.frames))).drop_duplicates("frame")
    return _means(table.drop(columns=list(_CLOCKS), errors="ignore"))


def _means(table: Any) -> Results:
    from pyclathrin.measure.statistics import mean_of_series

    numbers = table.select_dtypes(["number", "bool"])
    return {str(name): mean_of_series(numbers[name]) for name in numbers}


def _function(entry: str) -> Callable[..., Any]:
    if ":" in entry:
        file, _, name = entry.rpartition(":")
        sys.path.insert(0, str(Path(file).parent))
        own: Callable[..., Any] = runpy.run_path(file)[name]
        return own
    topic, _, name = entry.partition(".")
    topics = [module.name for module in pkgutil.iter_modules(our_measures.__path__)]
    if topic not in topics:
        raise unknown("module of measures", topic, topics)
    functions = dict(
        inspect.getmembers(import_module(f"pyclathrin.measure.{topic}"), inspect.isfunction)
    )
    if name not in functions:
        raise unknown("measure", entry, (f"{topic}.{n}" for n in functions if n[0] != "_"))
    return functions[name]
