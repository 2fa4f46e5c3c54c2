import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest

import pyclathrin as pc
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import cages
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy


@pytest.fixture(scope="module")
def run(finished_run):
    return pc.load(finished_run)


def test_thermo(run):
    thermo = run.thermo
    assert thermo["step"].tolist() == list(range(0, 1001, 50))
    np.testing.assert_allclose(thermo["time"], 0.005 * thermo["step"])
    terms = thermo[["repulsion", "attraction", "stretch", "bend", "twist"]].sum(axis=1)
    np.testing.assert_allclose(terms, thermo["pe"], atol=1e-5)
    assert thermo["pe"][0] == pytest.approx(8 * -238.886, abs=0.02)
    assert thermo["temperature"][10:].mean() == pytest.approx(1, abs=0.06)


def test_metadata(run):
    assert run.metadata["format_version"] == 1
    assert run.metadata["knobs"].items() >= {"eps_tt": 8.0, "seed": 1, "steps": 1000}.items()
    assert run.metadata["launches"][0]["versions"]["pyclathrin"] == pc.__version__


def test_measure_makes_tidy_tables(run):
    census = run.measure(cages.census, every=2)
    assert census[["frame", "step", "time", "name"]].to_numpy().tolist() == [
        [0, 0, 0.0, "mini-coat"],
        [2, 500, 2.5, "mini-coat"],
        [4, 1000, 5.0, "mini-coat"],
    ]
    assert run.measure(len, start=3)["len"].tolist() == [364, 364]
    assert run.measure(lambda frame: frame.box)["index"].tolist() == 5 * [0, 1, 2]
    assert run.measure(lambda frame: Estimate(frame.step, 1))["value"].tolist()[1] == 250
    assert len(run.measure(lambda frame: pd.DataFrame({"a": [1, 2]}))) == 10
    assert run.measure(lambda frame: cages.classify(cages.hub_graph(frame)))["closed"].all()


def test_a_frame_starts_a_new_run(run, tmp_path):
    run.system(frame=2).write(tmp_path / "branch")
    with pc.Simulation(pc.load(tmp_path / "branch").system()) as simulation:
        energy, temperature = simulation.energy()["total"], simulation.lammps.eval("v_temperature")
    row = run.thermo.set_index("step").loc[500]
    assert energy == pytest.approx(row["pe"], abs=0.02)
    assert temperature == pytest.approx(row["temperature"], rel=1e-6)


def test_universe(run):
    universe = run.universe
    hubs = universe.select_atoms("segid triskelia and name A")
    assert (len(hubs), len(universe.residues), len(universe.bonds)) == (28, 28, 336)
    for _ in range(2):
        assert [ts.time for ts in universe.trajectory] == [0, 1.25, 2.5, 3.75, 5]
    ts = universe.trajectory[3]
    np.testing.assert_allclose(universe.atoms.positions, run.frames[3].unwrapped, atol=1e-5)
    np.testing.assert_array_equal(ts.data["quaternions"], run.frames[3].quaternions)
    np.testing.assert_allclose(universe.bonds.values(), 0.816, atol=0.15)


def test_a_copy_of_a_universe_moves_on_its_own(run):
    run.universe.trajectory[2]
    for copy in (run.universe.copy(), pickle.loads(pickle.dumps(run.universe))):
        assert (copy.trajectory.frame, len(copy.bonds)) == (2, 336)
        copy.trajectory[4]
        np.testing.assert_allclose(copy.atoms.positions, run.frames[4].unwrapped, atol=1e-5)
        np.testing.assert_allclose(run.universe.atoms.positions, run.frames[2].unwrapped, atol=1e-5)


def test_a_universe_follows_types_that_change(tmp_path):
    knobs = {"n": 300, "length": 0, "tension": 0.8, "k_r": 2, "c_iso": 0.2}
    knobs |= {"binding": "yes", "chemical_potential": 0, "binding_every": 10}
    run = pc.simulate(pc.new("tether", tmp_path, **knobs), steps=40, dump_every=20)
    counts = [np.sum(frame.types == 1) for frame in run.frames]
    assert len(set(counts)) == 3
    run.universe.trajectory[1]
    for universe in (run.universe.copy(), pickle.loads(pickle.dumps(run.universe)), run.universe):
        bound = universe.select_atoms("name inclusion", updating=True)
        assert [len(bound) for _ in universe.trajectory] == counts


def test_a_universe_follows_molecules_from_a_reservoir(tmp_path):
    knobs = {"nodes": 120, "adaptor_concentration": 0.2, "clathrin_concentration": 0.03}
    knobs |= {"steps": 40, "dump_every": 10, "thermo_every": 10, "timestep": 5e-6}
    run = pc.simulate(pc.new("adsorption", tmp_path, **knobs))
    universe = run.universe
    assert len(universe.atoms) > max(map(len, run.frames)) > min(map(len, run.frames))
    for ts, frame in zip(universe.trajectory, run.frames, strict=True):
        here = universe.atoms[ts.data["present"]]
        found = np.column_stack([here.resids - 1, here.types.astype(int) - 1, here.positions])
        expected = np.column_stack([frame.molecules, frame.types, frame.unwrapped])
        found, expected = (rows[np.lexsort(rows[:, :2].T)] for rows in (found, expected))
        np.testing.assert_allclose(found, expected, atol=1e-4)
    linkers = [bond for bond in universe.bonds if bond[0].resid == bond[1].resid]
    assert len(linkers) == 2 * len(universe.select_atoms("name core"))


def test_the_topology_file(run, finished_run, tmp_path):
    file = shutil.copytree(finished_run, tmp_path / "copy") / "topology.txt"
    text = file.read_text()
    assert (text.count("\nbonds "), text.count("\nframe ")) == (1, 5)
    file.write_text(f"{text}bonds 90\n1 1 2\n1 1")  # as a killed run leaves it
    np.testing.assert_array_equal(pc.load(file.parent).frames[-1].bonds, run.frames[0].bonds)
    for old, new, message in (
        ("format 1", "format 2", "upgrade pyclathrin"),
        ("frame 500", "frame five", r"topology\.txt, byte \d+: is damaged"),
        ("\n1 1 2\n", "\n9 1 2\n", "names an atom or a type"),
    ):
        file.write_text(text.replace(old, new))
        with pytest.raises(pc.InputError, match=message):
            pc.load(file.parent).frame()


def test_a_folder_with_a_run_is_never_overwritten(finished_run, tmp_path):
    before = {file: file.read_bytes() for file in finished_run.iterdir()}
    with pytest.raises(pc.InputError, match="already holds a run"):
        patchy.monomer().write(finished_run)
    assert {file: file.read_bytes() for file in finished_run.iterdir()} == before
    (tmp_path / "in.lammps").write_text("mine")
    with pytest.raises(pc.InputError, match=r"in\.lammps is there"):
        patchy.monomer().write(tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_edited_coefficients_warn(finished_run, tmp_path):
    include = shutil.copytree(finished_run, tmp_path / "copy") / "system.lammps"
    include.write_text(include.read_text().replace("epsilon 8", "epsilon 9"))
    with pytest.warns(match="other coefficients"):
        pc.load(include.parent).system()


def test_a_last_frame_that_is_not_the_end_warns(tmp_path):
    run_folder(patchy.monomer().write(tmp_path), {"steps": 150, "dump_every": 100})
    with pytest.warns(match="last frame is of step 100, though the run ended at 150"):
        pc.load(tmp_path).system()
    trajectory = tmp_path / "trajectory.lammpstrj"
    trajectory.write_text(trajectory.read_text()[:-5])
    with pytest.warns(match="cut off"):
        assert len(pc.load(tmp_path).frames) == 1
    trajectory.unlink()
    with pytest.raises(pc.InputError, match="missing or empty"):
        pc.load(tmp_path).system()


def test_folders_that_cannot_be_loaded(run, tmp_path):
    with pytest.raises(pc.InputError, match="no such folder"):
        pc.load(tmp_path / "absent")
    with pytest.raises(pc.InputError, match=r"no run\.json"):
        pc.load(tmp_path)
    (tmp_path / "run.json").write_text(json.dumps(run.metadata | {"format_version": 99}))
    with pytest.raises(pc.InputError, match="has format 99"):
        pc.load(tmp_path)
    with pytest.raises(pc.InputError, match="has not run yet"):
        _ = pc.load(patchy.monomer().write(tmp_path / "new")).thermo
    with pytest.raises(pc.InputError, match="no frame 5, only 0 to 4"):
        run.system(5)


def test_a_knob_may_be_written_with_no_break_spaces(tmp_path):
    folder = pc.new("triskelion", tmp_path, dump_every=10, thermo_every=10)
    deck = folder / "in.lammps"
    deck.write_text(deck.read_text().replace("variable steps ", "variable\xa0steps\xa0"))
    assert pc.simulate(folder, steps=20).thermo["step"].max() == 20
