"""An osmotic pressure, and rods of another length or with a side curvature."""

import numpy as np
import pytest
from support.lammps import evaluate
from support.systems import jiggled

import pyclathrin as pc
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import meshless
from pyclathrin.run_folder import commands


@pytest.mark.parametrize("ranks", [1, 2])
def test_each_particle_is_pushed_along_its_director_and_the_vesicle_is_not(ranks):
    vesicle = jiggled(meshless.vesicle(200), 0.05, 0.2)
    lines = "variable p equal 0.3\nfix push all meshless/pressure v_p area 1.1\n"
    added = evaluate(vesicle, lines, ranks=ranks).forces - evaluate(vesicle).forces
    directors = vesicle.directors
    np.testing.assert_allclose(added, 0.33 * (directors - directors.mean(axis=0)), atol=1e-10)


def test_the_membrane_carries_the_pressure_as_the_virial_theorem_has_it():
    """Its stress adds up to 3 P V, which is Laplace's law for a sphere."""
    vesicle = meshless.vesicle(500, osmotic_pressure=0.3)
    lines = "\n".join(["variable seed index 1", *commands.dynamics(vesicle)])
    lines += "\ncompute stress all pressure thermo_temp ke pair\n"
    lines += "variable held equal -3*c_stress*vol\nfix mean all ave/time 4 100 400 v_held\n"
    state = evaluate(vesicle, lines, steps=8000, every=400, extra="f_mean")
    places = state.system.unwrapped
    radius = np.linalg.norm(places - places.mean(axis=0), axis=1).mean()
    held = mean_of_series(state.thermo["f_mean"][4:])
    assert held.value == pytest.approx(4 * np.pi * radius**3 * 0.3, rel=0.06)


def test_a_sheet_has_no_inside():
    with pytest.raises(pc.InputError, match="with an inside"):
        meshless.sheet(200, osmotic_pressure=0.1)


@pytest.mark.parametrize("start", ["mixed", "assembled", "disordered"])
def test_rods_have_any_length(start):
    vesicle = meshless.vesicle(900, rods=5, rod_beads=6, c_rod=0.7, start=start)
    assert sorted(np.bincount(vesicle.molecules))[-6:] == [1, 6, 6, 6, 6, 6]
    assert (len(vesicle.bonds), len(vesicle.angles)) == (25, 20)
    with pytest.raises(pc.InputError, match=r"closes into a ring at 0\.272"):
        meshless.vesicle(900, rods=5, rod_beads=20, c_rod=0.3, start=start)


def test_a_side_curvature_bends_the_membrane_across_a_rod_and_not_along_it():
    def torques(**curvature):
        sheet = meshless.sheet(400, rods=1, **curvature)
        return sheet, evaluate(sheet).torques

    (sheet, straight), (_, sideways) = torques(), torques(c_side=0.2)
    rod = np.flatnonzero(sheet.types == 2)
    offsets = sheet.positions - sheet.positions[rod[5]]
    beside = (np.abs(offsets[:, 0]) < 1) & (np.abs(offsets[:, 1]) < 1.5) & (sheet.types == 0)
    # Neighbours tilt away from the rod, which lies along x.
    turning = (sideways - straight)[beside]
    assert (turning[:, 0] * offsets[beside, 1] < -0.3).all()
    assert np.abs(turning[:, 1]).max() < 0.3 * np.abs(turning[:, 0]).min()
