"""The paper's whole budding system at its start, beside the same without a solvent."""

import re
import tempfile
from collections.abc import Iterator

from benchmarks.processes import most_resident_bytes
from benchmarks.timing import Result, compared
from pyclathrin.protocols.examples import find_example
from pyclathrin.run_folder.layout import DECK, THERMO

STEPS, PAPER_STEPS = 10_000, 5_600_000
KNOBS = {"n": 300, "vertices": 1156, "box": 45, "steps": STEPS, "relax_steps": 0}


def run() -> Iterator[Result]:
    (ours, peak), (dry, _) = _hours_and_bytes("srd"), _hours_and_bytes("langevin")
    unit = "hours for the paper's length"
    yield compared("Langevin dynamics", ours, dry, unit, megabytes=round(peak / 1e6))


def _hours_and_bytes(solvent: str) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = find_example("budding").write(scratch, KNOBS | {"solvent": solvent})
        peak = most_resident_bytes(folder, ["-in", DECK])
        seconds = float(re.findall(r"Loop time of (\S+)", (folder / THERMO).read_text())[-1])
    return seconds * PAPER_STEPS / STEPS / 3600, peak
