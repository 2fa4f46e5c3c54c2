"""Rough costs of a simulation, for a scheduler: its example's, scaled by length and size."""

import math
import re
from typing import Any

from pyclathrin.pipeline.plan import RunSpec, source_of
from pyclathrin.protocols.examples import OWN_SECONDS, Example

_SIZES = ("vertices", "nodes", "n", "triskelia")  # an example's size is the first that it has
_SERIAL_STYLES = re.compile(r"patchy/mc|patchy/search|mesh/mc")
OWN_DECK_SECONDS = OWN_SECONDS
LONGEST_MINUTES = 24 * 60


def size_of(run: RunSpec) -> float:
    """Return the number of particles relative to the example's own."""
    source = source_of(run.example)
    names = [name for name in _SIZES if name in source.knobs and isinstance(source, Example)]
    return _relative(run, names[0]) if names else 1.0


def core_seconds(run: RunSpec) -> float:
    source = source_of(run.example)
    if not isinstance(source, Example):
        return OWN_DECK_SECONDS
    return source.seconds * _relative(run, "steps") * size_of(run) * _replicas(run)


def ranks_for(run: RunSpec, wanted: int) -> int:
    if run.ladder:
        return min(wanted, _replicas(run))
    source = source_of(run.example)
    grows = isinstance(source, Example) and any(m.changes_topology for m in source.models)
    return 1 if grows or _SERIAL_STYLES.search(source.deck) else wanted


def minutes_for(run: RunSpec, ranks: int) -> int:
    """Three times the estimate, as processors differ."""
    return min(10 + math.ceil(3 * core_seconds(run) / ranks / 60), LONGEST_MINUTES)


def megabytes_for(run: RunSpec, ranks: int) -> int:
    return math.ceil(500 + 250 * ranks + 30 * size_of(run) * _replicas(run))


def _replicas(run: RunSpec) -> int:
    return len(run.ladder["values"]) if run.ladder else 1


def _relative(run: RunSpec, name: str) -> float:
    knob = source_of(run.example).knobs.get(name)
    own: Any = run.knobs.get(name)
    return float(own) / float(knob.value) if own and knob and knob.value else 1.0
