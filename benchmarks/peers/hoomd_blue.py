"""Installs HOOMD-blue from conda-forge on first use, and runs its yardsticks."""

import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from benchmarks.timing import Result, compared

CHECKOUT = Path(__file__).parents[2]
PREFIX = CHECKOUT / "build" / "hoomd"
PACKAGE = "hoomd=7.2=cpu*"


def beside_hoomd(case: str, ours: float, unit: str) -> Result:
    peer = f"HOOMD-blue {case}"
    if reason := _install():
        return {
            "peer": peer,
            "ratio": None,
            "ours": round(ours, 2),
            "unit": unit,
            "skipped": reason,
        }
    command = [str(PREFIX / "bin" / "python"), "-m", "benchmarks.peers.hoomd_cases", case]
    printed = subprocess.run(command, cwd=CHECKOUT, stdout=subprocess.PIPE, check=True).stdout
    return compared(peer, ours, float(printed.split()[-1]), unit)


@cache
def _install() -> str | None:
    """Return why HOOMD-blue cannot be had, or None once it is there."""
    if any(PREFIX.glob("conda-meta/hoomd-*")):
        return None
    installer = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
    if installer is None:
        return "installing HOOMD-blue needs micromamba, mamba or conda"
    print(f"Installing {PACKAGE} into {PREFIX}", file=sys.stderr)
    options = ["--yes", "--quiet", "--prefix", str(PREFIX), "--override-channels"]
    command = [installer, "create", *options, "--channel", "conda-forge", PACKAGE]
    failed = subprocess.run(command, stdout=sys.stderr, check=False).returncode
    return f"{Path(installer).name} could not install {PACKAGE}" if failed else None
