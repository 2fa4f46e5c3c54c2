"""The processor time for each closed cage from a gas of 36, with and without the move `plug`.

Runs that close no cage count too, as they do in a census.
"""

import tempfile
from collections.abc import Iterator

from benchmarks.timing import Result, children_seconds, compared
from pyclathrin import load
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example
from pyclathrin.run_folder.layout import DECK

RUNS, SWEEPS = 20, 1200


def run() -> Iterator[Result]:
    (ours, cages), (theirs, others) = _seconds_and_cages(True), _seconds_and_cages(False)
    details = {"runs": RUNS, "cages": cages, "cages_without_plug": others}
    unit = "s for each closed cage"
    yield compared("without plug", ours / max(cages, 1), theirs / max(others, 1), unit, **details)


def _seconds_and_cages(plug: bool) -> tuple[float, int]:
    before, cages = children_seconds(), 0
    for seed in range(1, RUNS + 1):
        with tempfile.TemporaryDirectory() as scratch:
            folder = find_example("assembly").write(scratch, {"seed": seed, "steps": SWEEPS})
            deck = folder / DECK
            if not plug:
                deck.write_text(deck.read_text().replace(" tune ", " plug 0 tune "))
            run_folder(folder)
            cages += bool(load(folder).thermo["closed"].max())
    return children_seconds() - before, cages
