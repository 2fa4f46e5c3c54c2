"""What a simulation will cost, by the model in analysis/costs.yaml, and what to ask a scheduler."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from pyclathrin.core.resources import workflow_folder
from pyclathrin.io.yaml_file import read_yaml
from pyclathrin.pipeline.plan import FINISHED, RunSpec, source_of
from pyclathrin.protocols.examples import OWN_SECONDS, Example

_SIZES = ("vertices", "nodes", "n", "triskelia")  # an example's size is the first that it has
_SERIAL_STYLES = re.compile(r"patchy/mc|patchy/search|mesh/mc")
_FACTOR = re.compile(r"([*/]?)(\w+)(?:=([\w-]+))?(>0)?")  # of a term in costs.yaml
OWN_DECK_SECONDS = OWN_SECONDS
LONGEST_MINUTES = 24 * 60

_START_SECONDS = 0.15
# Bytes on disk: of a folder; of each particle in its data and restart files, and in a frame; of a
# row of the log; and of a solvent particle, which only the restart holds.
_FOLDER, _STORED, _IN_FRAME, _ROW, _SOLVENT_STORED = 40e3, 570, 140, 110, 24
# Megabytes of memory: of Python; of LAMMPS; of the driver of a ladder and of each of its replicas;
# and of a particle and a solvent particle.
PYTHON_MEGABYTES = 90
_LAMMPS, _DRIVER, _REPLICA, _PARTICLE, _SOLVENT = 40, 80, 3, 2e-3, 4e-5


class Cost(NamedTuple):
    """What one simulation takes: seconds of one core, and megabytes of disk and of memory."""

    seconds: float
    disk: float
    memory: float


def forecast(runs: Sequence[RunSpec], cost_of: Callable[[RunSpec], Cost]) -> str:
    """Return sentences on the time, disk space, memory and longest job of the unfinished `runs`."""
    ahead = unfinished(runs)
    text = f"{len(ahead)} of {len(runs)} simulations are to run"
    if not ahead:
        return f"{text}."
    hours, disk, memory, longest = totals(list(map(cost_of, ahead)))
    return (
        f"{text}: roughly {hours} core-hours and {disk} of disk. The longest takes {longest} on "
        f"one core, and the largest needs {memory} of memory."
    )


def unfinished(runs: Sequence[RunSpec]) -> list[RunSpec]:
    """Return the runs whose folders, under the working folder, have not been run to their end."""
    return [run for run in runs if not (run.folder / FINISHED).exists()]


def totals(costs: Sequence[Cost]) -> tuple[str, str, str, str]:
    """Return, as text, the core-hours and disk of all, and the most memory and time of any one."""
    seconds, disk, memory = zip(*costs, strict=True)
    return (
        _rounded(sum(seconds) / 3600),
        _in_units(sum(disk), {"MB": 1, "GB": 1e3, "TB": 1e6}),
        _in_units(max(memory), {"MB": 1, "GB": 1e3}),
        _in_units(max(seconds), {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}),
    )


def is_modelled(run: RunSpec) -> bool:
    """Return whether analysis/costs.yaml lists the run's example."""
    return run.example in _entries()


def modelled(run: RunSpec) -> Cost:
    """Return the cost of a run that `is_modelled`. Of any other, only the time is counted."""
    if not is_modelled(run):
        return Cost(core_seconds(run), 0, 0)
    entry = _entries()[run.example]
    knobs = {name: knob.value for name, knob in source_of(run.example).knobs.items()} | run.knobs
    knobs |= {"one": 1}
    knobs["particles"] = particles = _sum(entry.get("particles", {}), knobs)
    steps = _sum(entry.get("steps", {"steps": 1}), knobs) + (run.ladder or {}).get("tune_steps", 0)
    solvent, replicas = _sum(entry.get("solvent", {}), knobs), _replicas(run)
    # A knob with a list of values is measured at each of them, within the one run.
    sites = math.prod(len(value) for value in run.knobs.values() if isinstance(value, list))
    frames, rows = (
        steps // float(knobs.get(every, math.inf)) + 1 for every in ("dump_every", "thermo_every")
    )
    stored = _FOLDER + particles * (_STORED + _IN_FRAME * frames) + solvent * _SOLVENT_STORED
    held = replicas * (_REPLICA + particles * _PARTICLE + solvent * _SOLVENT)
    return Cost(
        replicas * (_START_SECONDS + sites * steps * _sum(entry["microseconds"], knobs) / 1e6),
        replicas * (stored + rows * _ROW + _sum(entry.get("bytes", {}), knobs)) / 1e6,
        PYTHON_MEGABYTES + _LAMMPS + _DRIVER * bool(run.ladder) + held,
    )


def size_of(run: RunSpec) -> float:
    """Return the number of particles relative to the example's own."""
    source = source_of(run.example)
    names = [name for name in _SIZES if name in source.knobs and isinstance(source, Example)]
    return _relative(run, names[0]) if names else 1.0


def core_seconds(run: RunSpec) -> float:
    """Return the time on one core: by the model, or else the example's, by length and size."""
    source = source_of(run.example)
    if not isinstance(source, Example):
        return OWN_DECK_SECONDS
    if is_modelled(run) and (seconds := modelled(run).seconds) > _START_SECONDS:
        return seconds
    return source.seconds * _relative(run, "steps") * size_of(run) * _replicas(run)


def ranks_for(run: RunSpec, wanted: int) -> int:
    """Return how many of the `wanted` MPI ranks the run can use."""
    if run.ladder:
        return min(wanted, _replicas(run))
    source = source_of(run.example)
    grows = isinstance(source, Example) and any(m.changes_topology for m in source.models)
    return 1 if grows or _SERIAL_STYLES.search(source.deck) else wanted


def minutes_for(run: RunSpec, ranks: int) -> int:
    """Three times the estimate, as processors differ."""
    return min(10 + math.ceil(3 * core_seconds(run) / ranks / 60), LONGEST_MINUTES)


def megabytes_for(run: RunSpec, ranks: int) -> int:
    """Return the memory to ask for, which is several times what the run should need."""
    return math.ceil(500 + 250 * ranks + 30 * size_of(run) * _replicas(run))


@cache
def _entries() -> dict[str, Any]:
    return read_yaml(workflow_folder() / "analysis" / "costs.yaml")


def _sum(terms: Mapping[str, float], knobs: Mapping[str, Any]) -> float:
    def factor(operator: str, name: str, wanted: str, if_positive: str) -> float:
        if wanted:
            return str(knobs[name]).lower() == wanted.lower()
        value = float(knobs[name] or 0)
        if if_positive:
            return value > 0
        return 1 / value if operator == "/" else value

    return sum(
        weight * math.prod(factor(*own) for own in _FACTOR.findall(key))
        for key, weight in terms.items()
    )


def _in_units(amount: float, units: Mapping[str, float]) -> str:
    fitting = [name for name, size in units.items() if amount >= size] or [next(iter(units))]
    return f"{_rounded(amount / units[fitting[-1]])} {fitting[-1]}"


def _rounded(number: float) -> str:
    """Two digits, with no exponent."""
    return f"{float(f'{number:.2g}'):,f}".rstrip("0").rstrip(".")


def _replicas(run: RunSpec) -> int:
    return len(run.ladder["values"]) if run.ladder else 1


def _relative(run: RunSpec, name: str) -> float:
    knob = source_of(run.example).knobs.get(name)
    own: Any = run.knobs.get(name)
    return float(own) / float(knob.value) if own and knob and knob.value else 1.0
