"""What fix segmented keeps, shows and refuses."""

from dataclasses import replace

import numpy as np
import pytest
from support import plain_segmented as plain
from support.command import output_of
from support.lammps import evaluate
from support.systems import moved

import pyclathrin as pc
from pyclathrin.engine.launch import execute
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import pits
from pyclathrin.models import segmented, triangulated
from pyclathrin.protocols.examples import find_example
from pyclathrin.run_folder import commands

KNOBS = {
    "nodes": 120, "adaptor_concentration": 0.2, "clathrin_concentration": 0.03, "eps_am": 8,
    "beta2": True, "clicking_legs": 3, "steps": 40, "dump_every": 10, "thermo_every": 10,
    "timestep": 5e-6,
}  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A run with chemostats, resumed from its checkpoint halfway."""
    path = find_example("adsorption").write(tmp_path_factory.mktemp("runs") / "run", KNOBS)
    run_folder(path)
    run_folder(path, {"steps": 80})
    return path


def test_frames_follow_the_changing_molecules_and_clicks(folder):
    run = pc.load(folder)
    thermo = run.thermo.set_index("step")
    assert [frame.step for frame in run.frames] == list(thermo.index) == list(range(0, 81, 10))
    assert len({len(frame) for frame in run.frames}) > 3
    for frame in run.frames:
        row = thermo.loc[frame.step]
        assert len(frame) == 120 + row.triskelia + 3 * row.adaptors
        assert len(frame.clicks) == row.clicked_cores + row.clicked_toes + row.clicked_ankles
        assert pits.coverage(frame).total == pytest.approx(row.coverage)
        assert plain.linkers(frame) == pytest.approx(row.linkers, rel=1e-5)


def test_a_restart_keeps_clicks_and_inserted_molecules(folder):
    run = pc.load(folder)
    # The resumed run wrote this frame from the checkpoint.
    halfway = run.thermo.set_index("step").loc[40]
    assert min(halfway.clicked_cores, halfway.clicked_toes, halfway.clicked_ankles) > 0
    straight = find_example("adsorption").write(folder.with_name("straight"), KNOBS)
    run_folder(straight)
    expected = pc.load(straight).frame(-1)
    for name in ("types", "molecules", "bonds", "bond_types", "positions", "quaternions"):
        assert getattr(run.frames[4], name) == pytest.approx(getattr(expected, name), abs=1e-7)
    assert halfway.pe == pytest.approx(pc.load(straight).thermo["pe"].iloc[-1])
    gone = np.setdiff1d(run.frames[3].molecules, run.frames[4].molecules)
    assert len(gone) > 0
    assert not np.isin(run.frames[-1].molecules, gone).any()


def test_a_frame_starts_again_with_its_energy(folder):
    run = pc.load(folder)
    with pc.Simulation(run.system()) as simulation:
        assert simulation.energy()["total"] == pytest.approx(run.thermo["pe"].iloc[-1], abs=2e-3)


def test_a_viewer_gets_whole_triskelia(folder, tmp_path):
    output_of("render", folder, "-o", tmp_path / "run.xyz")
    last = pc.load(folder).frame(-1)
    lines = (tmp_path / "run.xyz").read_text().rpartition("Lattice=")[2].splitlines()[1:]
    beads = np.array([line.split()[1:4] for line in lines], dtype=float)
    for site in plain.sites_of(last).reshape(-1, 3):
        assert np.linalg.norm(beads - site, axis=1).min() < 1e-3


def test_looking_does_not_change_the_run():
    system = segmented.membrane(240, height=8, adaptor_concentration=0.1, adsorbed=True)
    ends = []
    for every in (0, 7):
        with pc.Simulation(system) as simulation:
            simulation.lammps.command(f"thermo {every}")
            simulation.run(60)
            ends.append(simulation.system())
    assert ends[0].positions == pytest.approx(ends[1].positions, abs=1e-3)


def test_a_taut_linker_does_not_tear_the_membrane():
    system = segmented.membrane(120, triskelia=0, adaptors=1, adsorbed=True, eps_am=40, k01=1)
    core = system.unwrapped[-3]
    shifts = np.zeros((len(system), 3))
    shifts[-2:] = core + np.array([0, 0, 0.9 - 2e-5]) - system.unwrapped[-2:]
    with pc.Simulation(moved(system, shifts)) as simulation:
        simulation.run(1)
        assert np.abs(simulation.system().unwrapped - system.unwrapped)[:120].max() < 0.03


def test_an_empty_box_loads(tmp_path):
    knobs = {"triskelia": 1, "clathrin_concentration": 0, "steps": 400, "dump_every": 400}
    run_folder(find_example("solution").write(tmp_path / "run", knobs))
    assert [len(frame) for frame in pc.load(tmp_path / "run").frames] == [1, 0]


def refusal(system, *lines):
    with pc.Simulation(system) as simulation, pytest.raises(pc.SimulationError) as caught:
        execute(simulation.lammps, *lines, "run 1")
    return str(caught.value)


def test_an_overstretched_linker_is_named():
    system = segmented.bulk(0, 1, 10)
    shifts = np.outer([1, 0, 0], system.unwrapped[1] + [0.95, 0, 0] - system.unwrapped[0])
    message = refusal(moved(system, shifts))
    assert "atoms 1 and 2 is overstretched: its length is 0.95, and must be below 0.9" in message


def test_a_negative_concentration_is_refused():
    with pytest.raises(pc.InputError, match=r"adaptor_concentration cannot be -0\.1"):
        segmented.membrane(120, adaptor_concentration=-0.1)
    assert "'reservoir/adaptors'" in refusal(
        segmented.bulk(1), "fix other all segmented reservoir/adaptors -0.1"
    )


def test_a_slab_that_cuts_the_membrane_is_refused():
    with pytest.raises(pc.InputError, match="would cut the membrane"):
        segmented.membrane(120, slab=(0.3, 0.6))
    lowered = moved(segmented.membrane(240), shifts=[0, 0, -6])
    assert "slab cuts the membrane, which lies from z = 4" in refusal(lowered)


def test_clicks_that_cannot_be_are_refused():
    system = segmented.membrane(120, triskelia=0, adaptors=1, adsorbed=True, eps_am=40)
    core, node = system.clicks[0]
    for click, cause in (
        ((core, (node + 60) % 120), "beyond the radius of 0.1"),
        ((core + 1, node), "cannot click"),
    ):
        assert cause in refusal(replace(system, bonds=np.vstack([system.bonds[:-1], click])))


def test_what_it_cannot_work_with_is_refused():
    assert "each side of the box must be over 6.6" in refusal(segmented.bulk(2, box=6))
    assert "cannot be used with fix other (nve)" in refusal(segmented.bulk(2), "fix other all nve")
    vesicle = triangulated.vesicle(162, bending="laplacian")
    assert "must be a sheet" in refusal(vesicle + segmented.bulk(1, box=vesicle.box))
    system = segmented.bulk(2)
    with pytest.raises(pc.SimulationError, match="one rank only"):
        evaluate(
            system, "\n".join(["variable seed index 1", *commands.dynamics(system), ""]), ranks=2
        )


def test_threads_change_nothing():
    """Adaptors bridge many of the triskelia, which must then step one after the other."""
    solution = segmented.bulk(300, 600, 12, beta1="free", eps_ca=12, click_rate=1e8)
    lines = "\n".join(["variable seed index 1", *commands.dynamics(solution)]) + "\n"
    one, two = (evaluate(solution, lines, steps=10, threads=n, extra="bonds") for n in (1, 2))
    assert one.thermo["bonds"].iloc[-1] > 1200 + 100
    np.testing.assert_array_equal(one.system.positions, two.system.positions)


def test_the_papers_seed_has_its_rings_and_few_tethers(tmp_path):
    built = segmented.seed_coat(500)
    assert pits.largest_coat(built)[:3] == (24, 1, 4)
    knobs = {"start": "seed", "nodes": 400, "height": 12, "k_kappa": 30, "steps": 10}
    run_folder(find_example("coated-pit").write(tmp_path, knobs))
    start = pc.load(tmp_path).frames[0]
    seed = pits.largest_coat(start)
    assert 22 <= seed.size <= 24
    assert 14 <= seed.tethers <= 20
    membrane, molecules = (component.model for component in start.components)
    assert (membrane.bending_modulus, molecules.eps) == (30, 6)
    assert molecules.clathrin_concentration == 1e-3
