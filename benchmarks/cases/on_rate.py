"""Tubulin's on-rate to a standard error of 5%, beside the paper's algorithm at the same steps."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.timing import Result, children_seconds, compared
from pyclathrin import load
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example

ERROR = 0.05


def run() -> Iterator[Result]:
    (ours, fast), (theirs, plain) = _timed("fast"), _timed("plain")
    rates = {
        f"k_on_{name}": f"{row.value:.1f} ± {row.error:.1f} after {row.steps:.2g} steps"
        for name, row in (("ours", fast), ("theirs", plain))
    }
    yield compared("method plain", ours, theirs, "s", **rates)


def _timed(method: str) -> tuple[float, Any]:
    """Return the processor time of the whole run, and its row of the table."""
    knobs = {"method": method, "error": ERROR, "off_budget": 0, "constant_error": 1}
    with tempfile.TemporaryDirectory() as scratch:
        folder = find_example("on-rate").write(Path(scratch, "run"), knobs)
        before = children_seconds()
        run_folder(folder)
        seconds = children_seconds() - before
        return seconds, load(folder).rates.set_index("quantity").loc["k_on"]
