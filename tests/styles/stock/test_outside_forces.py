"""Stock forces, exclusions and other people's atoms beside our moves and our pair loops."""

from dataclasses import replace

import numpy as np
import pytest
from support.lammps import evaluate, run_deck, set_up
from support.tiny_meshes import BATH, KT, assert_mean, thermo_of

from pyclathrin import SimulationError, System
from pyclathrin.model import Coefficients, Component, Model, ParticleType
from pyclathrin.models import meshless, patchy, segmented, stock, triangulated
from pyclathrin.run_folder import commands
from pyclathrin.run_folder.thermo import read_thermo

SIDE, TENSION = 8.0, -0.3
SITES = np.random.default_rng(0).uniform(0.5, 7.5, (12, 3))
BAROSTAT = f"fix box all mesh/barostat 1 {BATH} step 1.5 tension {TENSION}\n"
IDEAL = "pair_style zero 0.01\npair_coeff * *\nneighbor 1.0 nsq\n"
MESH_MC = f"fix shake mesh mesh/mc 1 {BATH} step 0.1\n"
BIND = "fix bind all meshless/bind 1 types 1 2 mu 0 temp 1 seed 1\n"


def length(vector, side):
    period = np.array([side, side, SIDE])
    return np.linalg.norm(vector - period * np.round(vector / period), axis=-1)


# The command, its energy at positions x in a box of that side, and how many coordinates it pins.
RESTRAINTS = {
    "spring/self": ("spring/self 0.1", lambda x, _: 0.05 * np.sum((x - SITES) ** 2), 0),
    "spring": ("spring tether 8 2 2 NULL 0", lambda x, _: 4 * np.sum((x.mean(0)[:2] - 2) ** 2), 0),
    "indent": (
        "indent 3 plane x 4 hi units box",
        lambda x, _: np.sum(np.maximum(x[:, 0] - 4, 0) ** 3),
        0,
    ),
    "restrain": (
        "restrain bond 1 2 3 3 1",
        lambda x, side: 3 * (length(x[0] - x[1], side) - 1) ** 2,
        0,
    ),
    "setforce": ("setforce 0 NULL 0", lambda *_: 0, len(SITES)),
}


@pytest.mark.parametrize("name", RESTRAINTS)
def test_the_barostat_samples_the_side_with_the_energy_of_a_fix(name, tmp_path):
    """With the atoms frozen, the side L has the weight L^n exp((tension L² - U) / kT)."""
    command, energy, pinned = RESTRAINTS[name]
    sides = np.linspace(1, 20, 2000)
    energies = np.array([energy(SITES * [s / SIDE, s / SIDE, 1], s) for s in sides])
    logs = (2 * len(SITES) - pinned) * np.log(sides) + (TENSION * sides**2 - energies) / KT
    lines = f"{IDEAL}comm_modify cutoff 8\n{BAROSTAT}fix hold all {command}"
    seen = thermo_of(stock.spheres(SITES, SIDE), lines, "lx", 6000, tmp_path, 2)
    assert_mean(seen["lx"], np.average(sides, weights=np.exp(logs - logs.max())), precision=0.2)


@pytest.mark.parametrize("order", [1, -1])
def test_a_force_with_a_history_is_judged_by_its_direction(order):
    """Before or after the barostat, and beside a spring that pushes along x and y."""

    def run(target):
        fixes = [BAROSTAT, f"fix pull all smd cvel 1 0.1 tether {target} 0\n"][::order]
        lines = f"{IDEAL}{''.join(fixes)}fix hold all spring/self 0.1\n"
        return evaluate(stock.spheres(SITES, SIDE), lines, steps=10, extra="lx", ranks=2)

    assert run("NULL NULL 7").thermo["lx"].iloc[-1] != SIDE
    with pytest.raises(SimulationError, match=r"would ignore fix pull \(smd\)"):
        run("7 NULL NULL")


class Dimer(Model):
    bond_labels = ("spring",)

    def particle_types(self):
        return [ParticleType("bead", mass=1.0, diameter=0.8)]

    def bond_coefficients(self, name):
        return [Coefficients((f"{name}_spring",), "harmonic", "30 0.9", "stretch")]


def with_dimer(system):
    """Add two bonded beads, 1.2 apart, in the corner of the box."""
    places = [[0.5, 0.5, 0.5], [1.7, 0.5, 0.5]]
    dimer = Component("dimer", Dimer())
    return system + System.at_rest(dimer, system.box, places, types=[0, 0], bonds=[(0, 1, 0)])


def test_vertex_moves_go_on_beside_bonds_unless_a_vertex_has_one():
    start = with_dimer(triangulated.vesicle(42, box=12))
    end = evaluate(start, MESH_MC, steps=20).system
    assert np.linalg.norm(end.unwrapped - start.unwrapped, axis=1)[:42].min() > 0
    tied = replace(start, bonds=np.array([[0, 1]]))
    with pytest.raises(SimulationError, match="vertex 1 is in bond type 1"):
        evaluate(tied, MESH_MC, steps=1)


def test_special_bonds_may_serve_a_chain_beside_a_membrane_without_rods():
    sheet = meshless.sheet(400)
    energy = evaluate(with_dimer(sheet), "special_bonds fene\n").energy
    assert energy == pytest.approx(evaluate(sheet).energy + 30 * 0.3**2)


def test_another_fix_may_move_other_atoms_beside_the_proteins(tmp_path):
    start = segmented.bulk(2, 2)
    deck = set_up(start, tmp_path).replace("system.data", "system.data extra/atom/types 1")
    deck += moves_of(start)
    deck += """
pair_coeff * 5 0 1 0
create_atoms 5 single 1 1 1
group point type 5
set group point mass 1
velocity point set 0 0 1e5
fix fly point nve
variable point equal z[9]
variable hub equal z[1]
thermo_style custom step v_point v_hub
run 5
"""
    run_deck(deck, tmp_path)
    seen = read_thermo(tmp_path / "log.lammps")
    assert np.ptp(seen["point"]) == pytest.approx(1e5 * 5 * 2e-7)
    assert np.ptp(seen["hub"]) > 0


def test_a_force_on_single_molecules_is_refused_beside_a_chemostat():
    system = segmented.membrane(120, triskelia=2, adaptors=2, clathrin_concentration=0.01)
    lines = f"{moves_of(system)}group one id 121\nfix pull one addforce 0 0 1\n"
    with pytest.raises(SimulationError, match=r"fix pull \(addforce\) acts on only some atoms"):
        evaluate(system, lines, steps=1)


def moves_of(system):
    return "\n".join(["variable seed index 1", *commands.dynamics(system), ""])


@pytest.mark.parametrize(
    ("build", "lines", "message"),
    [
        (
            lambda: triangulated.vesicle(42, box=12),
            MESH_MC + "change_box all boundary p p f\nfix lid all wall/reflect zhi 6 units box",
            r"would ignore fix lid \(wall/reflect\)",
        ),
        (
            lambda: meshless.sheet(400),
            BIND + "neigh_modify exclude type 2 2",
            "neigh_modify exclude treats types 1 and 2 differently",
        ),
        (
            lambda: meshless.sheet(400, rods=2),
            "neigh_modify exclude molecule/intra all",
            "neigh_modify exclude takes out the pair",
        ),
        (
            lambda: patchy.cage("mini-coat"),
            "set atom 1 mol 99\nspecial_bonds lj 0.5 1 1",
            r"special_bonds gives atoms \d+ and \d+ the weight 0.5",
        ),
        (
            lambda: patchy.cage("mini-coat", leg_stiffness="rigid"),
            "fix mc all patchy/mc 1 temp 1 seed 1 link 2 3\n"
            "group one id 1\nfix pin one setforce 0 0 0",
            r"\(setforce\) leaves atom 2 of a pinned, rigid molecule",
        ),
    ],
)
def test_what_cannot_be_counted_is_refused(build, lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(build(), lines + "\n", steps=2)
