"""Any stock style can be a model's, and each named energy is that of its own coefficients."""

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.model import Coefficients, Component, Model, ParticleType
from pyclathrin.models import patchy, stock

BOX = 20


class Trimer(Model):
    bond_labels = ("bond",)
    angle_labels = ("angle",)

    pair: tuple[str, str, str] = ("soft", "0 1", "")
    bond: tuple[str, str, str] = ("zero", "1", "")
    angle: tuple[str, str, str] = ("zero", "90", "")
    partner: str = "bead"

    def particle_types(self):
        return [ParticleType("bead", 1.0, 1.0)]

    def pair_coefficients(self, name, other):
        return [Coefficients((f"{name}_bead", f"{name}_{self.partner}"), *self.pair)]

    def bond_coefficients(self, name):
        return [Coefficients((f"{name}_bond",), *self.bond)]

    def angle_coefficients(self, name):
        return [Coefficients((f"{name}_angle",), *self.angle)]


def trimer(name="a", height=1, **laws):
    """A right angle with legs of 1.5, so its ends are 2.12 apart."""
    places = [[2.5, 1, height], [1, 1, height], [1, 2.5, height]]
    joints = {"bonds": [(0, 1, 0), (1, 2, 0)], "angles": [(0, 1, 2, 0)]}
    return pc.System.at_rest(Component(name, Trimer(**laws)), BOX, places, types=[0] * 3, **joints)


def energy(system):
    with pc.Simulation(system) as simulation:
        found = simulation.energy()
    assert sum(found.values()) == pytest.approx(2 * found["total"])
    return found


def lennard_jones(r):
    return 4 * (r**-12 - r**-6)


@pytest.mark.parametrize("alone", [True, False])
@pytest.mark.parametrize(
    ("style", "arguments", "law"),
    [
        ("soft", "3 2", lambda r: 3 * (1 + np.cos(np.pi * r / 2))),
        ("soft 2", "3", lambda r: 3 * (1 + np.cos(np.pi * r / 2))),
        ("yukawa 0.7 2", "3", lambda r: 3 * np.exp(-0.7 * r) / r),
        ("harmonic/cut", "3 2", lambda r: 3 * (2 - r) ** 2),
        ("lj/cut", "3 1 2", lambda r: 3 * lennard_jones(r)),
        ("lj/cut 2", "3 1", lambda r: 3 * lennard_jones(r)),
    ],
)
def test_a_pair_style_with_or_without_settings(style, arguments, law, alone):
    system = trimer(pair=(style, arguments, "own"))
    if not alone:
        system += stock.spheres([[1, 1, 2.05]], BOX)
        assert energy(system)["excluded_volume"] == pytest.approx(lennard_jones(1.05) + 1)
    assert energy(system)["own"] == pytest.approx(2 * (law(1.5) - law(2.0)))


def test_a_repeated_pair_style_resumes(tmp_path):
    system = trimer(pair=("lj/cut", "3 1 2", "own")) + stock.spheres([[1, 1, 2.05]], BOX)
    pc.simulate(system.write(tmp_path), steps=10, thermo_every=10, dump_every=10)
    run = pc.simulate(tmp_path, steps=20)
    assert run.thermo["own"].iloc[-1] == pytest.approx(energy(run.system())["own"], rel=1e-5)


def test_a_pair_without_any_cutoff_warns():
    with pytest.warns(UserWarning, match="a_bead a_bead has no cutoff, so soft ends at 1.0"):
        energy(trimer(pair=("soft", "3", "own")))


def test_a_misspelt_type_is_named():
    with pytest.raises(pc.InputError, match=r"'a_beed'\. Did you mean 'a_bead'"):
        energy(trimer(partner="beed"))


def test_bonds_and_angles_report_their_own_energies_beside_other_styles():
    a = trimer(bond=("harmonic", "3 1", "stretch"), angle=("cosine", "7", "hinge"))
    b = trimer("b", 5, bond=("morse", "2 1 1", "well"), angle=("harmonic", "5 60", "fold"))
    bent = patchy.from_poses([[12, 12, 12]], [[1, 0, 0, 0]], BOX)
    bent.positions[1] += 0.02
    found = energy(a + b + bent)
    assert found["stretch"] == pytest.approx(2 * 3 * 0.5**2 + energy(bent)["stretch"])
    assert found["well"] == pytest.approx(2 * 2 * (1 - np.exp(-0.5)) ** 2)
    assert (found["hinge"], found["fold"]) == pytest.approx((7, 5 * (np.pi / 6) ** 2))


def test_bonds_of_one_style_share_an_energy_and_must_share_their_settings():
    a, b = trimer(bond=("harmonic", "3 1", "x")), trimer("b", 5, bond=("harmonic", "5 1", "y"))
    assert energy(a + b)["x_and_y"] == pytest.approx(2 * (3 + 5) * 0.5**2)
    with pytest.raises(pc.InputError, match="bond style zero cannot have both the settings"):
        energy(trimer() + trimer("b", 5, bond=("zero nocoeff", "1", "")))
