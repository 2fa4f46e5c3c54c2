"""The meshless membrane in plain, serial, double-precision C++."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import REPEATS


def meshless_tube(particles: int, steps: int) -> float:
    """Return ns per particle and step."""
    with tempfile.TemporaryDirectory() as folder:
        program, source = (
            Path(folder, "baseline"),
            Path(__file__).with_name("meshless_baseline.cpp"),
        )
        subprocess.run([os.environ.get("CXX", "c++"), "-O3", "-o", program, source], check=True)
        command = [str(program), str(particles), str(steps)]
        printed = "".join(subprocess.check_output(command, text=True) for _ in range(REPEATS))
    return 1e3 * min(map(float, re.findall(r"us_per_particle_step (\S+)", printed)))
