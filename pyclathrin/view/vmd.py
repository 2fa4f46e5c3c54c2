"""A script with which VMD shows a trajectory with its radii and bonds, which a dump lacks."""

import os
from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import replace_text
from pyclathrin.system import System


def write_script(system: System, trajectory: Path, script: Path) -> None:
    if system.changes_topology:
        raise InputError(
            "VMD cannot follow particles and bonds that come and go. Write FILE.xyz for OVITO."
        )
    partners: list[list[int]] = [[] for _ in range(len(system))]
    for a, b in system.bonds.tolist():
        partners[a].append(b)
        partners[b].append(a)
    relative = os.path.relpath(trajectory, script.parent)
    quoted = "".join(
        c if c.isalnum() or c in "./_-" or not c.isascii() else f"\\u{ord(c):04x}" for c in relative
    )
    labels = system.type_labels
    lines = [
        "# In VMD's console: source THIS_FILE",
        f"mol new [file join [file dirname [info script]] {quoted}] "
        "type lammpstrj autobonds 0 waitfor all",
        "set all [atomselect top all]",
        f"$all set radius {{{' '.join(f'{d / 2:g}' for d in system.diameters)}}}",
        f"$all set name {{{' '.join(labels[kind].rpartition('_')[2] for kind in system.types)}}}",
        f"$all setbonds {{{' '.join('{' + ' '.join(map(str, own)) + '}' for own in partners)}}}",
        "mol reanalyze top",
        "mol modstyle 0 top CPK 4.0 0.5 12 12",  # CPK draws a quarter of the radius
    ]
    replace_text(script, "\n".join(lines) + "\n")
