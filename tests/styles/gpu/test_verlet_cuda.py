"""run_style verlet/cuda against the processor's steps in double precision."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.lammps import evaluate, run_deck, set_up
from support.systems import heated, jiggled, placed

from pyclathrin import Simulation, SimulationError
from pyclathrin.models import meshless
from pyclathrin.run_folder.thermo import read_thermo

# None of them the paper's.
COEFFICIENTS = """
pair_coeff 1 1 epsilon 4.3 stiffness 8 curvature -0.04
pair_coeff 2 2 epsilon 6.1 stiffness 31 curvature 0.17
pair_coeff 3 3 epsilon 5.2 stiffness 13 curvature 0.06
bond_coeff 1 k 27 length 1.21 stiffness 55 curvature -0.13
angle_coeff 1 700 161
set type 2 mass 1.7
timestep 0.004
"""
DOUBLE = "pair_style meshless precision double\nbond_style meshless/rod precision double\n"
GPU = "run_style verlet/cuda\n"
LANGEVIN = "fix move all langevin/oriented temp 1.3 damp 0.7 seed 5 spin no\n"
ALIKE = "pair_coeff 2 2 epsilon 4.3 stiffness 12 curvature 0.1\n"
SAME = "pair_coeff 3 3 epsilon 4.3 stiffness 8 curvature -0.04\n"
RESUME = "fix resume all resume none.restart\n"
TALLIES = """
compute pairs all pair meshless
compute stress all pressure NULL virial
compute warmth all temp/oriented
thermo_style custom step pe eangle c_pairs[*] c_stress[*] c_warmth {extra}
thermo_modify norm no format float %.15g
"""
RAMPS = """
variable late equal step/100
variable bend equal ternary(v_late<0.3,v_late,0.3)
variable rest equal PI-v_bend
variable pull equal 1+v_late
fix ramp all adapt 7 bond meshless/rod curvature * v_bend angle cosine/squared theta0 * v_rest &
    pair meshless epsilon * * v_pull scale yes
"""


@pytest.fixture(scope="module")
def system():
    """A vesicle across all three boundaries of a box that has three, four and five cells."""
    vesicle = meshless.vesicle(300, rods=4, inclusions=40)
    cornered = placed(vesicle, vesicle.unwrapped - vesicle.box / 2 + 0.4, box=[13.5, 16.0, 21.0])
    return heated(jiggled(cornered, shift=0.03, turn=0.15))


def thermo(system, lines, folder, every=10, steps=60, extra=""):
    if len(system.bonds):
        lines, extra = lines + "compute rods all meshless/rod/energy\n", extra + " c_rods[*]"
    deck = set_up(system, folder) + lines + TALLIES.format(extra=extra)
    run_deck(f"{deck}thermo {every}\nrun {steps}\n", folder)
    return read_thermo(Path(folder, "log.lammps"))


def assert_same_rows(found, expected, tolerance):
    assert len(found) > 2
    size = expected.abs().max() + 1e-30
    pd.testing.assert_frame_equal(found / size, expected / size, rtol=0, atol=tolerance)


def test_energies_virials_forces_and_torques(any_device, system, tmp_path):
    atoms = range(1, len(system.types) + 1)
    wanted = [f"{name}[{i}]" for name in ("fx", "fy", "fz") for i in atoms]
    wanted += [f"C_torque[{i}][{c}]" for c in (1, 2, 3) for i in atoms]
    line = " ".join(f"$({value}:%.15g)" for value in wanted)
    still = "timestep 1e-12\nfix move all nve/oriented\n"
    still += "compute torque all property/atom tqx tqy tqz\n"
    still += f'fix forces all print 1 "{line}" file forces.txt screen no\n'
    rows = thermo(system, COEFFICIENTS + still + GPU, tmp_path, every=1, steps=2)

    # The set-up is in double precision on the processor, and step 1 is the GPU's.
    exact, found = (rows.drop(columns="step").iloc[k] for k in (0, 1))
    print("relative error of the energy:", found["pe"] / exact["pe"] - 1)
    np.testing.assert_allclose(found, exact, rtol=2e-5, atol=1e-6)
    assert (found != exact).sum() >= 14
    values = np.loadtxt(tmp_path / "forces.txt")
    for exact, found in zip(*(np.split(values[k], 2) for k in (0, 1)), strict=True):
        error = np.linalg.norm(found - exact) / np.linalg.norm(exact)
        print("relative error of forces or torques:", error)
        assert 1e-9 < error < 5e-6


@pytest.mark.parametrize(
    "dynamics",
    [
        LANGEVIN,
        LANGEVIN.replace("spin no", "spin yes"),
        "fix move all nve/oriented\n",
        "group some id 1:90\nvariable heat equal ramp(0.5,2)\n"
        "fix move some langevin/oriented temp v_heat damp v_heat seed 2 rotate no\n",
    ],
    ids=["langevin", "spinning", "nve", "ramped part"],
)
def test_it_follows_the_processors_trajectory(any_device, system, dynamics):
    found, expected = (
        evaluate(system, first + COEFFICIENTS + dynamics, steps=150).system
        for first in (GPU, DOUBLE)
    )
    assert np.abs(found.unwrapped - system.unwrapped).max() > 0.6  # so the lists were built again
    assert (found.images != system.images).any()
    np.testing.assert_allclose(found.unwrapped, expected.unwrapped, atol=3e-4)
    np.testing.assert_allclose(found.quaternions, expected.quaternions, atol=3e-4)
    np.testing.assert_allclose(found.velocities, expected.velocities, atol=5e-3)
    np.testing.assert_allclose(found.angular_momenta, expected.angular_momenta, atol=5e-3)


@pytest.mark.parametrize(
    ("lines", "extra"),
    [
        (RESUME + RAMPS, ""),
        (RAMPS, ""),
        (RESUME + RAMPS.replace("step/100", "0.1*abs(vx[3])"), ""),
        (ALIKE + "fix swap all meshless/swap 15 types 1 2 temp 1 seed 3\n", "f_swap[1]"),
        (ALIKE + "fix bind all meshless/bind 15 types 1 2 mu 0 temp 1 seed 3\n", "f_bind[1]"),
        (SAME + "fix slide all meshless/slide 15 type 1 temp 1 seed 3\n", "f_slide[1]"),
        ("fix still all momentum 25 linear 1 1 1\n", ""),
        ("variable now equal step\nfix end all halt 20 v_now > 30\n", ""),
        ("fix box all deform 20 x scale 1.02\n", "lx"),
        (
            "variable right atom vx>0\ngroup right dynamic all var right every 15\n"
            "variable members equal count(right)\n",
            "v_members",
        ),
        ("fix mean all ave/time 5 2 10 c_thermo_pe\n", "f_mean"),
        ("compute own all pe/atom\ncompute most all reduce max c_own\n", "c_most"),
    ],
    ids=[
        *("adapt by the clock", "adapt without fix resume", "adapt by the atoms", "swap", "bind"),
        *("slide", "momentum", "halt", "deform", "dynamic group", "ave/time", "energies of atoms"),
    ],
)
def test_fixes_and_output_do_what_they_do_on_the_processor(device, system, tmp_path, lines, extra):
    found, expected = (
        thermo(system, first + COEFFICIENTS + LANGEVIN + lines, tmp_path, extra=extra)
        for first in (GPU, DOUBLE)
    )
    assert_same_rows(found, expected, 3e-4)


def test_long_runs_keep_their_energy(device, tmp_path):
    """Through several launches and many builds of the lists, in a box that is two cells high."""
    sheet = meshless.sheet(100, inclusions=9)
    sheet = heated(placed(sheet, sheet.positions * [1, 1, 0], box=[*sheet.box[:2], 9.0]))
    lines = GPU + "timestep 0.002\nfix move all nve/oriented\n"
    rows = thermo(sheet, lines, tmp_path, 2500, 25_000)
    # The start is a lattice, with another offset from the energy that the steps conserve.
    total = rows["pe"] + (6 * 100 - 3) / 2 * rows["c_warmth"]
    assert np.ptp(total[1:]) < 0.15 < 0.01 * np.ptp(rows["pe"])


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("fix pull all addforce 1 0 0", r"fix pull \(addforce\)"),
        ("fix box all press/berendsen x 0 0 5", r"fix box \(press/berendsen\)"),
        ("fix box all deform 10 x scale 1.1 remap v", "remap v"),
        ("unfix move\nfix move all nve", r"fix move \(nve\)"),
        ("unfix move", "needs fix langevin/oriented"),
        (LANGEVIN.replace("spin no", "integrate no"), r"fix move \(langevin/oriented\)"),
        ("variable heat equal abs(vx[1])\n" + LANGEVIN.replace("1.3", "v_heat"), "v_heat"),
        ("variable drag equal 1+vx[1]^2\n" + LANGEVIN.replace("0.7", "v_drag"), "v_drag"),
        (
            "unfix move\ngroup a type 1\ngroup b type 2 3\n"
            "fix a a nve/oriented\nfix b b nve/oriented",
            "two integrators",
        ),
        ("variable few atom id<9\ngroup few dynamic all var few", "GROUP"),
        ("angle_style harmonic\nangle_coeff * 1 180", "angle_style harmonic"),
        ("bond_style harmonic\nbond_coeff * 1 1", "bond_style harmonic"),
        ("bond_style none\npair_style zero 3\npair_coeff * *", "pair_style zero"),
        (DOUBLE + COEFFICIENTS, "precision double"),
        ("neigh_modify exclude type 1 2", "neigh_modify exclude"),
        ("pair_modify compute no", "pair_modify compute no"),
        ("change_box all triclinic", "orthogonal box"),
    ],
)
def test_what_it_cannot_honour_is_refused(emulator, system, lines, cause):
    with pytest.raises(SimulationError, match=f"run_style verlet/cuda: .*({cause})"):
        evaluate(system, f"{GPU}{LANGEVIN}{lines}\n", steps=5)


def test_two_ranks_are_refused(emulator, system):
    with pytest.raises(SimulationError, match="needs a single MPI rank"):
        evaluate(system, GPU + LANGEVIN, steps=5, ranks=2)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("set atom 7 angmom 0 900 0", "atom 7 has no finite speed, or turns .* in step 1"),
        (
            "bond_coeff 1 k 0 length 0.5 stiffness 0\nangle_coeff 1 0 180\n"
            "velocity all create 100 1",
            r"atom \d+ has a bond of over three times its rest length in step [1-9]",
        ),
    ],
)
def test_a_run_that_blows_up_stops_and_names_the_atom(device, system, lines, cause):
    with pytest.raises(SimulationError, match=cause):
        evaluate(system, f"{GPU}{LANGEVIN}{lines}\n", steps=500)


def test_lists_that_overflow_stop_the_run(any_device):
    sheet = meshless.sheet(512)
    cube = placed(sheet, 0.7 * np.indices((8, 8, 8)).reshape(3, -1).T, box=[20.0] * 3)
    with pytest.raises(SimulationError, match="more neighbours than the GPU's lists hold"):
        evaluate(cube, GPU + LANGEVIN + "timestep 1e-6\n", steps=5)


def test_a_simulation_in_python_can_use_it_and_close(device, system):
    energies = []
    for style in ("verlet", "verlet/cuda"):
        with Simulation(system) as simulation:
            simulation.lammps.command(f"run_style {style}")
            simulation.run(30)
            simulation.lammps.command("run 30 pre no post no")
            energies.append(simulation.energy()["total"])
    assert 0 < abs(energies[0] - energies[1]) < 0.05


def test_lammpss_timeout_ends_a_run(device, system, tmp_path):
    rows = thermo(system, GPU + LANGEVIN + "timer timeout 0:00:01\n", tmp_path, 100, 10**9)
    assert 0 < rows["step"].max() < 10**9
