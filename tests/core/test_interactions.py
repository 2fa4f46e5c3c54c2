"""What acts between the components of a sum does not depend on their order."""

from dataclasses import replace

import numpy as np
import pytest
from support.systems import jiggled, moved

import pyclathrin as pc
from pyclathrin.model import Coefficients, Component, Model, Observables, ParticleType
from pyclathrin.models import meshless, patchy, stock, triangulated

BOX = 20


class Sheet(Model):
    """Whoever asks, it names its own pair; and with `towards`, also those with the asker."""

    is_membrane = True
    diameter: float = 1.0
    towards: tuple[str, str] | None = None

    def particle_types(self):
        return [ParticleType("lipid", 1.0, self.diameter)]

    def pair_coefficients(self, name, other):
        own = f"{name}_lipid"
        found = [Coefficients((own, own), "soft", "4 1.2", "cohesion")]
        if self.towards and other.name != name:
            labels = [other.label(kind.label) for kind in other.model.particle_types()]
            found += [Coefficients((own, label), *self.towards, "adhesion") for label in labels]
        return found


def sheet(positions=((5, 5, 5),), **parameters):
    upward = np.tile([np.sqrt(0.5), 0, -np.sqrt(0.5), 0], (len(positions), 1))
    return pc.System.at_rest(Component("sheet", Sheet(**parameters)), BOX, positions, upward)


def energy(system):
    with pc.Simulation(system) as simulation:
        found = simulation.energy()
    assert sum(found.values()) == pytest.approx(2 * found["total"], rel=1e-9, abs=1e-9)
    return found


SPHERE = stock.spheres([[5, 5, 6.1]], BOX, adhesion=0.7)
WELL = 0.7 * ((1 - np.exp(-5 * 0.1)) ** 2 - (1 - np.exp(-5 * 1.25)) ** 2)


@pytest.mark.parametrize("towards", [None, ("morse", ".7 5 1 2.25")])
def test_the_pairs_of_both_models_count_in_either_order(towards):
    for both in (sheet(towards=towards) + SPHERE, SPHERE + sheet(towards=towards)):
        assert energy(both)["adhesion"] == pytest.approx(WELL)


@pytest.mark.parametrize("towards", [("soft", "4 1.2"), ("morse", "0.8 5 1 2.25")])
def test_a_pair_with_two_laws_is_refused_in_either_order(towards):
    for a, b in [(sheet(towards=towards), SPHERE), (SPHERE, sheet(towards=towards))]:
        with pytest.raises(pc.InputError, match="is given two interactions") as refusal:
            a + b
        for part in ("'morse 0.7 5.0 1.0 2.25' by 'spheres'", f"'{' '.join(towards)}' by 'sheet'"):
            assert part in str(refusal.value)


def test_two_kinds_of_triskelia_agree_in_either_order():
    cage = jiggled(patchy.cage("mini-coat", box=BOX), 0.01, 0.01)
    hubs, turns = cage.unwrapped[::13], cage.quaternions[::13]
    weak = patchy.from_poses(hubs[:14], turns[:14], BOX, name="weak", eps_tt=3)
    strong = patchy.from_poses(hubs[14:], turns[14:], BOX, name="strong", eps_tt=7)
    together = energy(weak + strong)
    assert together == pytest.approx(energy(strong + weak), abs=1e-6)
    assert together["attraction"] < energy(weak)["attraction"] + energy(strong)["attraction"] - 50


def test_a_subclass_shares_the_observables_of_its_parent():
    class Mutant(patchy.Triskelia):
        pass

    a, b = (patchy.gas(2, BOX, seed=seed, name=name) for seed, name in ((1, "a"), (2, "b")))
    mutant = replace(b, components=(Component("b", Mutant()),))
    assert energy(jiggled(a + mutant, 0.01, 0.01)) == energy(jiggled(a + b, 0.01, 0.01))


def coat_over(gap, **parameters):
    """Return a triskelion, and a sheet of one particle straight below its lowest tip."""
    coat = patchy.lattice(6, box=BOX, eps_mt=3)
    coat = patchy.from_poses(coat.unwrapped[:1], coat.quaternions[:1], BOX, eps_mt=3)
    tip = coat.positions[coat.types == 4][0]
    return coat, sheet([tip - [0, 0, gap]], **parameters)


@pytest.mark.parametrize("diameter", [1.0, 1.2])
def test_triskelia_bind_any_membrane_on_the_side_of_its_directors(diameter):
    sigma = (1 + diameter) / 2
    coat, below = coat_over(1.2 * sigma, diameter=diameter)
    well = 3 * 4 * (1.2**-12 - 1.2**-6)
    for both in (coat + below, below + coat):
        assert energy(both)["membrane_contact"] == pytest.approx(well)
    assert energy(coat + moved(below, turns=[np.pi, 0, 0]))["membrane_contact"] == 0


def test_a_membrane_may_name_its_own_law_for_a_coat():
    coat, below = coat_over(1.2, towards=("soft", "4 1.25"))
    for both in (coat + below, below + coat):
        assert energy(both)["adhesion"] == pytest.approx(4 * (1 + np.cos(np.pi * 1.2 / 1.25)))
        assert "membrane_contact" not in energy(both)


def test_the_rods_bending_leaves_out_the_angles_of_other_models():
    mesh = jiggled(triangulated.vesicle(162, box=30), 0.02, 0)
    rods = meshless.from_arrays(
        [[1, 1, 1], [2.1, 1, 1], [3.2, 1.2, 1]], [[0, 0, 1]] * 3, 30, rods=[[0, 1, 2]]
    )
    assert energy(mesh + rods)["rod_bend"] == pytest.approx(energy(rods)["rod_bend"])
    assert energy(rods)["rod_bend"] > 0.1


def test_quantities_of_one_name_must_be_the_same():
    links = Observables(others={"links": "c_a"})
    assert links + links == links
    for other in (Observables(others={"links": "c_b"}), Observables(energies={"links": "c_b"})):
        with pytest.raises(pc.InputError, match="Two different quantities are named 'links'"):
            links + other
