"""Runs an edited folder with plain `lmp`, and reads what it wrote without the package's models."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory
from support.edits import insert, lmp

MOVES = {"steps": 100, "dump_every": 50}  # long enough for the barostat
VERTEX_MOVES = "unfix mesh_move\nfix shake mesh mesh/mc 1 temp 1.0 seed 1 step 0.1\n"


@dataclass
class Output:
    thermo: object
    folder: Path

    @cached_property
    def frames(self):
        """The first and the last."""
        frames = Trajectory(self.folder / "trajectory.lammpstrj")
        return frames[0], frames[-1]

    @property
    def shifts(self):
        """Of each atom from the first frame to the last, less the stretch of the box."""
        start, end = (frame.positions_and_images()[0] / frame.box for frame in self.frames)
        return (end - start - np.round(end - start)) * self.frames[1].box


def output_of(folder, columns="", ranks=1):
    """Run the deck, with these `columns` of thermo output in place of its own."""
    if columns:
        insert(folder, f"thermo_style custom step {columns}", "include output.lammps")
    screen, status = lmp(folder, ranks=ranks)
    assert status == 0, screen
    return Output(read_thermo(folder / "thermo.log"), folder)
