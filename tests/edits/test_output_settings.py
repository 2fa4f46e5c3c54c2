"""Edits that change what a run writes. Its output must still be read right."""

import gzip
import warnings
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pytest
from support.edits import MODELS, Edit, new_folder, on_each_model

import pyclathrin as pc
from pyclathrin.measure import cages

RUN = "run "
# Readers do not depend on the model, but on the dumps: atoms alone, with triangles, with bonds.
EACH_DUMP = ("patchy", "mesh vesicle", "coated pit")


@cache
def unedited(model):
    with TemporaryDirectory() as scratch:
        run = pc.simulate(new_folder(model, Path(scratch, "run")))
        return run.thermo, list(run.frames)


def unedited_twin(folder):
    example = pc.load(folder).metadata["example"]
    return unedited(next(model for model in EACH_DUMP if MODELS[model][0] == example))


def reads_as_without_the_edit(folder):
    run, (thermo, frames) = pc.simulate(folder), unedited_twin(folder)
    with warnings.catch_warnings(action="error"):
        pd.testing.assert_frame_equal(run.thermo, thermo, rtol=1e-6)
        for found, expected in zip(run.frames, frames, strict=True):
            assert (found.step, found.time) == (expected.step, pytest.approx(expected.time))
            for name in ("positions", "quaternions", "types", "angles", "bonds"):
                np.testing.assert_array_equal(getattr(found, name), getattr(expected, name))


def stays_whole(folder):
    run, start = pc.simulate(folder), unedited_twin(folder)[1][0]
    np.testing.assert_allclose(run.frame(0).positions, start.positions, atol=1e-5)
    for frame in run.frames:
        assert not frame.images.any()
        assert (frame.box > 2 * np.ptp(frame.positions, axis=0)).all()
        if len(frame.triangles):
            assert len(frame.surface.boundary_edges) == 0
            assert frame.surface.volume == pytest.approx(start.surface.volume, rel=0.05)
        else:
            assert cages.census(frame)[0]["name"] == "mini-coat"


def has_rows_without_steps(folder):
    with pytest.warns(match="lacks `step`"):
        thermo = pc.simulate(folder).thermo
    pd.testing.assert_frame_equal(thermo[["time", "pe"]], unedited_twin(folder)[0][["time", "pe"]])
    assert thermo["step"].isna().all()


def is_per_particle(folder):
    with pytest.warns(match="after `thermo_.*divides pe"):
        thermo = pc.simulate(folder).thermo
    totals, frames = unedited_twin(folder)
    assert thermo["pe"][0] == pytest.approx(totals["pe"][0] / len(frames[0]), rel=1e-6)


def own_dump_has_the_same_frames(folder):
    run = pc.simulate(folder)
    assert gzip.decompress((folder / "own.dump.gz").read_bytes()).startswith(b"ITEM: ")
    with warnings.catch_warnings(action="error"):
        own = pc.load(folder / "own.dump.gz").frames
        assert [frame.step for frame in own] == [0, 20, 40]
    np.testing.assert_array_equal(own[-1].types, run.frame().types)
    np.testing.assert_allclose(own[-1].unwrapped, run.frame().unwrapped, atol=1e-3)
    np.testing.assert_allclose(own[-1].quaternions, run.frame().quaternions, atol=1e-5)


def same(command, outcome, lines, models=EACH_DUMP):
    return Edit(command, outcome, lines, models, reads_as_without_the_edit, before=RUN)


EDITS = [
    Edit(
        "`change_box all boundary s s s`",
        "The box shrinks round the particles and is no longer periodic. Frames get a box so large "
        "that nothing reaches across it, so a cage or a vesicle stays whole.",
        "change_box all boundary s s s",
        ("patchy", "mesh vesicle"),
        stays_whole,
    ),
    Edit(
        "`change_box all boundary f f f`",
        "The box stays as it is, but is no longer periodic. Frames get a larger box here too, so "
        "`frame.box` is not the size of the simulation's.",
        "change_box all boundary f f f",
        ("patchy", "mesh vesicle"),
        stays_whole,
    ),
    same(
        "`thermo_modify line yaml`",
        "Below `include output.lammps`, it writes the log as YAML. `run.thermo` is the same table.",
        "thermo_modify line yaml",
    ),
    same(
        "`thermo_modify line multi`",
        "The log has several lines for each step. `run.thermo` is the same table.",
        "thermo_modify line multi",
    ),
    same(
        "`dump_modify trajectory time yes units yes`",
        "Each frame of the file also states its time. The frames are read as before.",
        "dump_modify trajectory time yes units yes",
    ),
    Edit(
        "`thermo_style` without `step`",
        "`run.thermo` has every row, but its column `step` is empty and frames have no time. A "
        "warning says so.",
        "thermo_style custom time pe",
        ("patchy",),
        has_rows_without_steps,
        before="include output",
    ),
    Edit(
        "`thermo_modify norm yes`",
        "Below `include output.lammps`, it divides `pe` and LAMMPS's other totals by the number of "
        "particles, and `run.thermo` warns of that. Above it, the include sets `norm no` again.",
        "thermo_modify norm yes",
        ("patchy",),
        is_per_particle,
        before=RUN,
    ),
    Edit(
        "`thermo_style` below `include output.lammps`",
        "LAMMPS goes back to its default of energies per particle, and `run.thermo` warns of that. "
        "Edit the `thermo_style` above the include instead.",
        "thermo_style custom step pe",
        ("patchy",),
        is_per_particle,
        before=RUN,
    ),
    Edit(
        "`dump ... own.dump.gz` with `typelabel`, `element` and a compute of quaternions",
        '`pc.load("own.dump.gz")` reads the compressed file, and finds in the deck which column is '
        "which part of the quaternion.",
        "compute q all property/atom quati quatj quatk quatw\n"
        "dump own all custom 20 own.dump.gz id typelabel element xu yu zu c_q[*]",
        ("patchy",),
        own_dump_has_the_same_frames,
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)
