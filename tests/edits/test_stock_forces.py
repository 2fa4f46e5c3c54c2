"""Stock forces beside our Monte Carlo and Brownian moves."""

import numpy as np
import pytest
from support.edited_runs import MOVES, VERTEX_MOVES, output_of
from support.edits import Edit, insert, new_folder, on_each_model


def colvars(variable):
    """Lines that hold a variable of the atoms 1 and 40 with a spring."""
    groups = {"distance": ("group1", "group2"), "distanceZ": ("main", "ref")}[variable]
    pairs = "\n".join(f"{g} {{\natomNumbers {i}\n}}" for g, i in zip(groups, (1, 40), strict=True))
    config = (
        f"colvar {{\nname d\n{variable} {{\n{pairs}\n}}\n}}\n"
        "harmonic {\ncolvars d\ncenters 1\nforceConstant 2\n}"
    )
    return f'print """{config}""" file umbrella.in screen no\nfix umbrella all colvars umbrella.in'


def springs_hold_the_box(folder):
    """A stretch by the barostat's step would put hundreds of kT into the springs."""
    thermo = output_of(folder, "lx f_hold atoms").thermo
    assert np.ptp(thermo["lx"]) < 0.01
    assert 0 < thermo["f_hold"].max() < 2 * 1.5 * thermo["atoms"][0]


def box_moves(folder):
    assert np.ptp(output_of(folder, "lx").thermo["lx"]) > 0


def as_unedited(model, **knobs):
    def check(folder):
        plain = output_of(new_folder(model, folder.parent / "plain", **knobs)).thermo
        assert output_of(folder).thermo.equals(plain)

    return check


def vertices_move(folder):
    assert np.linalg.norm(output_of(folder).shifts[:200], axis=1).min() > 0


def hubs_part(folder):
    """In 40 steps the repulsion does what diffusion would need a thousand for."""
    run = output_of(folder)
    assert np.linalg.norm(run.shifts[0] - run.shifts[1]) > 0.6
    assert run.shifts[0, 0] < 0 < run.shifts[1, 0]


def hubs_pass_through(folder):
    """The run is that in which the hubs' wide cores have no strength."""
    plain = new_folder("patchy Monte Carlo", folder.parent / "plain")
    insert(plain, WIDE_HUBS.format(0))
    assert output_of(folder).thermo.equals(output_of(plain).thermo)


def centre_stays(folder):
    thermo = output_of(folder, "v_centre").thermo
    assert np.ptp(thermo["centre"]) < 1e-7


def no_momentum(folder):
    assert np.abs(output_of(folder, "v_drift").thermo["drift"]).max() < 1e-12


def box_grows(folder):
    thermo = output_of(folder, "lx").thermo
    assert thermo["lx"].iloc[-1] == pytest.approx(1.01 * thermo["lx"][0])


def energy_is_added(folder):
    run = output_of(folder, "pe")
    plain = output_of(new_folder("mesh sheet", folder.parent / "plain"), "pe").thermo
    d = run.frames[0].positions_and_images()[0]
    d = d[:, None] - d
    r = np.linalg.norm(d - run.frames[0].box * np.round(d / run.frames[0].box), axis=2)
    soft = 0.1 * (1 + np.cos(np.pi * r[(r > 0) & (r < 1.5)] / 1.5)).sum() / 2
    assert run.thermo["pe"][0] - plain["pe"][0] == pytest.approx(soft, rel=1e-5)


HUBS_REPEL = "pair_coeff proteins_hub proteins_hub 300 1 1.12\n"
WIDE_HUBS = "pair_coeff triskelia_A triskelia_A epsilon {} sigma 5\n"
OVERLAY = (
    "pair_style hybrid/overlay mesh/wall soft 1.5\npair_coeff * * soft 0.1\n"
    "pair_coeff * * mesh/wall strength 80 onset 0.85 limit 0.67"
)

EDITS = [
    Edit(
        "`fix spring/self`, `spring`, `indent`, `restrain` or a wall, under `fix mesh/barostat`",
        "The barostat counts their energy, with or without `fix_modify energy yes`.",
        "fix hold all spring/self 5000",
        ("mesh sheet",),
        springs_hold_the_box,
        knobs=MOVES,
    ),
    Edit(
        "`fix addforce`, `gravity` or `colvars` along z, under `fix mesh/barostat`",
        "A stretch of the box does no work against such a force, so the barostat goes on.",
        f"fix pull all addforce 0 0 0.1\n{colvars('distanceZ')}",
        ("mesh sheet", "coated pit"),
        box_moves,
        knobs=MOVES,
    ),
    Edit(
        "`fix addforce` or `gravity` along x or y, under `fix mesh/barostat`",
        "The barostat has no energy for such a force, so the run stops. Pull with `fix spring`.",
        "group few id 1:3\nfix pull few addforce 1 0 0",
        ("mesh sheet", "coated pit"),
        refused=r"would ignore fix pull \(addforce\)",
        knobs=MOVES,
    ),
    Edit(
        "`fix colvars` along x or y, under `fix mesh/barostat`",
        "The barostat cannot ask Colvars for the energy of a trial, so the run stops.",
        colvars("distance"),
        ("mesh sheet",),
        refused=r"would ignore fix umbrella \(colvars\)",
        knobs=MOVES,
    ),
    Edit(
        "A spring, wall or other force on the vertices, under `fix mesh/mc`",
        "The run stops as soon as a vertex feels it. Use `fix langevin/oriented`.",
        VERTEX_MOVES + "fix hold mesh spring/self 10",
        ("mesh vesicle",),
        refused=r"would ignore fix hold \(spring/self\)",
    ),
    Edit(
        "A wall that no vertex touches, under `fix mesh/mc`",
        "The moves go on, since it does not change their energy.",
        VERTEX_MOVES + "fix ball all indent 10 sphere 0 0 0 1 units box",
        ("mesh vesicle",),
        vertices_move,
    ),
    Edit(
        "A spring, wall or other force, under `fix patchy/mc`",
        "The moves know only of patches and legs, so it is refused.",
        "fix brake all drag 0 0 0 1 1",
        ("patchy Monte Carlo",),
        refused=r"would ignore fix brake \(drag\)",
    ),
    Edit(
        "`fix ave/time`, `print` and other output",
        "They change nothing in the run.",
        "variable side equal lx\nfix mean all ave/time 1 10 10 v_side\nfix kept all store/force",
        ("mesh sheet",),
        as_unedited("mesh sheet", **MOVES),
        knobs=MOVES,
    ),
    Edit(
        "`pair_style hybrid/overlay`",
        "The added energy counts in the forces and in the barostat's moves.",
        OVERLAY,
        ("mesh sheet",),
        energy_is_added,
    ),
    Edit(
        "Another pair or bond style, under `fix patchy/mc`",
        "The moves know only `pair_style patchy` and `bond_style oriented`, so it is refused.",
        "bond_style harmonic\nbond_coeff * 100 1\nuncompute leg_energy",
        ("patchy Monte Carlo",),
        refused="only pair_style patchy and bond_style oriented",
    ),
    Edit(
        "`pair_coeff` for the proteins of `fix segmented`",
        "They feel the force, if the `timestep` is no longer than their own step and there are no "
        "clicks, chemostat or barostat.",
        HUBS_REPEL + "timestep 1e-9\nset atom 1 x 1 y 1 z 1\nset atom 2 x 1.85 y 1 z 1",
        ("segmented",),
        hubs_part,
        knobs={"adaptors": 0},
    ),
    Edit(
        "`pair_coeff` for those proteins, in any other case",
        "Their steps and moves would miss the force, so it is refused.",
        HUBS_REPEL,
        ("segmented", "coated pit"),
        refused="pair_style puts forces on the proteins",
    ),
    Edit(
        "`bond_style harmonic` for the linkers of `fix segmented`",
        "It is refused for the same reason.",
        "bond_style harmonic\nbond_coeff * 10 0.5",
        ("segmented",),
        refused="bond_style.* puts forces on the proteins",
    ),
    Edit(
        "`neigh_modify exclude type`",
        "The pairs are left out of the forces and of the Monte Carlo moves.",
        WIDE_HUBS.format(5) + "neigh_modify exclude type triskelia_A triskelia_A",
        ("patchy Monte Carlo",),
        hubs_pass_through,
    ),
    Edit(
        "`neigh_modify exclude group`, under `fix patchy/mc`",
        "The moves would still count those pairs, so it is refused. Exclude by type.",
        "group one molecule 1\nneigh_modify exclude group one all",
        ("patchy Monte Carlo",),
        refused="would ignore neigh_modify exclude",
    ),
    Edit(
        "`neigh_modify exclude molecule/intra`",
        "Beads of one triskelion have no pair energy anyway, so nothing changes.",
        "neigh_modify exclude molecule/intra all",
        ("patchy Monte Carlo",),
        as_unedited("patchy Monte Carlo"),
    ),
    Edit(
        "`special_bonds`",
        "Nothing changes within a triskelion. Between molecules the weights must be 0 or 1, and in "
        "the rods of a meshless membrane 1.",
        "special_bonds lj 0 0.5 1",
        ("patchy",),
        as_unedited("patchy"),
    ),
    Edit(
        "`fix recenter`",
        "It holds the centre of mass, as it does in stock LAMMPS.",
        "fix centre all recenter INIT INIT INIT\nvariable centre equal xcm(all,z)",
        ("mesh sheet",),
        centre_stays,
    ),
    Edit(
        "`fix recenter` beside `fix segmented`",
        "That fix keeps the proteins' positions itself, so it is refused.",
        "fix centre all recenter INIT INIT INIT",
        ("coated pit",),
        refused=r"fix centre \(recenter\)",
    ),
    Edit(
        "`fix momentum`",
        "It removes the drift, as it does in stock LAMMPS.",
        "fix still all momentum 1 linear 1 1 1\nvariable drift equal vcm(all,z)",
        ("meshless",),
        no_momentum,
    ),
    Edit(
        "`fix deform`",
        "The box changes, and the forces and moves follow it.",
        "fix grow all deform 1 x scale 1.01",
        ("patchy Monte Carlo", "mesh vesicle"),
        box_grows,
    ),
    Edit(
        "`fix deform` beside `fix segmented`",
        "Only `fix mesh/barostat` may change its box, so it is refused.",
        "fix grow all deform 1 z scale 1.01",
        ("segmented",),
        refused=r"fix grow \(deform\)",
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)
