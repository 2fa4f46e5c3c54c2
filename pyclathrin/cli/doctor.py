"""pyclathrin doctor."""

import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from pyclathrin.core.errors import SimulationError


def doctor() -> None:
    """Check the installation by using each part of it."""
    checks: dict[str, Callable[[], str]] = {
        "versions": _versions,
        "plugin": _plugin,
        "library": _library,
        "two MPI ranks": _two_ranks,
        "GPU": _gpu,
        "ray tracer": _ray_tracer,
        "pipeline": _pipeline,
    }
    failed = []
    for name, check in checks.items():
        try:
            print(f"ok      {name}: {check()}", flush=True)
        except Exception as error:  # anything may be broken, and the other checks still tell
            print(f"FAILED  {name}: {error}", flush=True)
            failed.append(name)
    if failed:
        raise SimulationError(f"These checks failed: {', '.join(failed)}.")


def _versions() -> str:
    from pyclathrin.run_folder.folder import installed_versions

    versions = {**installed_versions(), "Python": sys.version.split()[0]}
    return ", ".join(f"{name} {version}" for name, version in versions.items())


def _plugin() -> str:
    from pyclathrin.engine.launch import plain_message, start_process

    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "in.lammps").write_text("pair_style patchy\n")
        process = start_process(["-in", "in.lammps", "-log", "none"], Path(scratch))
        screen = process.communicate(timeout=60)[0]
    kernels = re.search(r"pyclathrin \S+ kernels: (\w+)", screen)
    if refusal := re.search(r"the pyclathrin plugin was not loaded: .*", screen):
        raise SimulationError(f"{refusal[0]}.")
    if process.returncode != 0 or not kernels:
        said = "\n".join(map(plain_message, screen.strip().splitlines()))
        raise SimulationError(f"LAMMPS does not have our styles. It said:\n{said}")
    return f"loads, with {kernels[1]} kernels"


def _library() -> str:
    from pyclathrin.engine.simulation import Simulation
    from pyclathrin.models import patchy

    with Simulation(patchy.monomer()) as simulation:
        at_rest = simulation.energy()["total"]
        simulation.run(1000)
        warm = simulation.energy()["total"]
    if not abs(at_rest) < 1e-3 < warm < 100:
        raise SimulationError(f"a triskelion has {at_rest:g} kT at rest and {warm:g} kT when warm.")
    return "runs in this process"


def _two_ranks() -> str:
    from pyclathrin.engine.runner import run_folder
    from pyclathrin.models import patchy

    with tempfile.TemporaryDirectory() as scratch:
        run_folder(patchy.monomer().write(scratch), {"steps": 10}, ranks=2)
    return "a run folder runs"


def _gpu() -> str:
    from pyclathrin.engine.gpu import card_name
    from pyclathrin.engine.runner import run_folder
    from pyclathrin.protocols.examples import find_example

    try:
        name = card_name()
    except SimulationError as cause:
        return f"not in use, since {cause}"
    with tempfile.TemporaryDirectory() as scratch:
        run_folder(find_example("rod-tube").write(scratch, {"steps": 100, "device": "gpu"}))
    return f"a run folder runs on {name}"


def _ray_tracer() -> str:
    from pyclathrin.models import patchy
    from pyclathrin.view.snapshot import pictures

    if next(pictures([patchy.monomer()], pixels=32, samples=4)).min() == 255:
        raise SimulationError("the picture is blank.")
    return "draws"


def _pipeline() -> str:
    import snakemake

    from pyclathrin.pipeline.config import load_config

    return f"Snakemake {snakemake.__version__} for {', '.join(load_config({}).papers)}"
