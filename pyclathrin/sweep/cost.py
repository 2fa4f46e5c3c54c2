"""What the unfinished runs of a sweep will cost, from short trials on this machine."""

import resource
import tempfile
from pathlib import Path
from typing import NamedTuple

from pyclathrin.engine.runner import run_folder
from pyclathrin.pipeline import cost
from pyclathrin.pipeline.cost import Cost, size_of
from pyclathrin.pipeline.plan import RunSpec, source_of
from pyclathrin.run_folder import layout

TRIAL_SECONDS = 0.5
_DUMPS = (layout.TRAJECTORY, layout.TRIANGLES, layout.BONDS)
THERMO_ROW_BYTES = 200


class _Trial(NamedTuple):
    seconds: float
    all_bytes: int
    dump_bytes: int


def forecast(runs: list[RunSpec]) -> str:
    """Return the pipeline's forecast for these runs, with costs from trials of the smallest."""
    if not (ahead := cost.unfinished(runs)):
        return cost.forecast(runs, cost.modelled)
    knobs = source_of(ahead[0].example).knobs
    if "steps" not in knobs:
        if cost.is_modelled(ahead[0]):
            return cost.forecast(runs, cost.modelled)
        return (
            f"{len(ahead)} of {len(runs)} simulations are to run. Their cost cannot be told ahead, "
            "as the deck has no knob `steps`."
        )
    sample = min(ahead, key=size_of)
    start, steps, later = _trials(sample)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000

    def cost_of(run: RunSpec) -> Cost:
        own = {name: knob.value for name, knob in knobs.items()} | run.knobs
        length, size = float(own["steps"]), size_of(run) / size_of(sample)
        seconds = size * (start.seconds + (later.seconds - start.seconds) * length / steps)
        if start.dump_bytes:  # a run folder, whose intervals are known
            frames = length // float(own.get("dump_every", 1000))
            rows = length / float(own.get("thermo_every", 100))
            space = size * (start.all_bytes + frames * start.dump_bytes) + rows * THERMO_ROW_BYTES
        else:
            space = size * (start.all_bytes + (later.all_bytes - start.all_bytes) * length / steps)
        return Cost(seconds, space / 1e6, cost.PYTHON_MEGABYTES + size * megabytes)

    return (
        f"{cost.forecast(runs, cost_of)} This is from a trial of {steps} steps; a system that "
        "grows denser becomes slower."
    )


def _trials(run: RunSpec) -> tuple[_Trial, int, _Trial]:
    """Return a trial of no steps, and the length and result of one that can be timed."""
    longest = int(float(run.knobs.get("steps", source_of(run.example).knobs["steps"].value)))
    start, steps = _trial(run, 0), 10
    while (later := _trial(run, steps)).seconds - start.seconds < TRIAL_SECONDS and steps < longest:
        per_step = max(later.seconds - start.seconds, 0.02) / steps
        steps = min(int(2 * TRIAL_SECONDS / per_step), longest)
    return start, steps, later


def _trial(run: RunSpec, steps: int) -> _Trial:
    def seconds_so_far() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with tempfile.TemporaryDirectory() as scratch:
        knobs = run.knobs | {"steps": steps, "seed": run.seed}
        folder = source_of(run.example).write(Path(scratch, "trial"), knobs)
        before = seconds_so_far()
        run_folder(folder)
        sizes = {file: file.stat().st_size for file in folder.rglob("*")}
        dumps = sum(size for file, size in sizes.items() if file.name in _DUMPS)
        return _Trial(seconds_so_far() - before, sum(sizes.values()), dumps)
