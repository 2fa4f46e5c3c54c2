import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation
from support import solvent
from support.lammps import evaluate
from support.systems import jiggled

import pyclathrin as pc
from pyclathrin.core.arrays import nearest_image
from pyclathrin.core.resources import workflow_folder
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import cages, coat
from pyclathrin.models import meshless, patchy, proteins, triangulated
from pyclathrin.protocols.examples import find_example
from pyclathrin.view.look import Look, drawing_of

CAPSOMER = proteins.from_file(workflow_folder() / "inputs/protein/capsomer.yaml")
SHEETS = {
    "meshless": lambda: meshless.sheet(400, tension=0.1),
    "mesh": lambda: triangulated.sheet(400, height=20, tension=0.1),
}


def energy(system):
    with pc.Simulation(system) as simulation:
        return simulation.energy()


@pytest.mark.parametrize("sheet", [None, *SHEETS])
@pytest.mark.parametrize("stiffness", [300.0, None])
def test_matthewss_triskelion_as_a_file_has_its_energies(tmp_path, sheet, stiffness):
    proteins.to_file(
        proteins.triskelion(4.1, adhesion=1.7, stiffness=stiffness), tmp_path / "t.yaml"
    )
    options = {"eps_tt": 4.1, "eps_mt": 1.7, "leg_stiffness": stiffness or "rigid"}
    bare = SHEETS[sheet]() if sheet else None
    paper = patchy.lattice(6, on=bare, **options) if bare else patchy.cage("mini-coat", **options)
    hubs = paper.types == paper.types_of("triskelia")[0]
    poses = paper.unwrapped[hubs], paper.quaternions[hubs], paper.box
    own = proteins.from_poses(proteins.from_file(tmp_path / "t.yaml"), *poses)
    assert (len(own.type_labels), len(own.bond_labels)) == (5, 6 if stiffness else 1)
    own = bare + own if bare else own
    if stiffness:
        paper, own = (jiggled(system, 0.03, 0.05) for system in (paper, own))
    expected, found = energy(paper), energy(own)
    assert expected["attraction"] < -40
    assert found == pytest.approx(expected, rel=3e-4)
    if not sheet:
        assert cages.classify(cages.hub_graph(own)).name == "mini-coat"
        assert coat.shape(own) == pytest.approx(coat.shape(paper), nan_ok=True, abs=1e-3)


def test_the_example_assembles_an_icosahedron_and_draws_its_beads(tmp_path):
    knobs = {"sampling": "equilibrium", "steps": 12_000, "thermo_every": 1000, "dump_every": 1000}
    run_folder(find_example("protein").write(tmp_path, knobs))
    run = pc.load(tmp_path)
    graphs = list(map(cages.hub_graph, run.frames))
    assert [graph.number_of_edges() for graph in graphs] == list(run.thermo["links"])
    closed = next(k for k, g in enumerate(graphs) if nx.is_isomorphic(g, nx.icosahedral_graph()))
    assert run.thermo["largest_cluster"][closed] == 12
    assert coat.shape(run.frames[closed]).radius == pytest.approx(0.951 * 1.13, abs=0.06)
    drawing = drawing_of(run.frames[closed], Look(), np.zeros(3))
    assert [len(centres) for centres in drawing.balls.values()] == [12]


def test_a_ladder_scales_the_wells_and_leaves_the_cores(tmp_path):
    knobs = {"steps": 4000, "thermo_every": 500, "dump_every": 1000}
    folder = find_example("protein").write(tmp_path, knobs)
    pc.add_ladder(folder, "strength", [0.9, 1.0], swap_every=500)
    run_folder(folder)
    frame = pc.load(folder).exchange.runs[1].frames[-1]
    full, half = (energy(frame.with_parameters(strength=s)) for s in (1, 0.5))
    assert half["attraction"] == pytest.approx(full["attraction"] / 2)
    assert (half["repulsion"], full["attraction"] < 0) == (full["repulsion"], True)


@pytest.mark.parametrize("sheet", SHEETS)
@pytest.mark.parametrize("stiffness", [None, 500])
def test_rods_are_placed_on_the_outer_side_and_stay_under_the_barostat(sheet, stiffness):
    bare = SHEETS[sheet]()
    system = proteins.place(proteins.rod(6, 0.05, stiffness=stiffness), 6, on=bare, seed=2)
    heights = system.positions[len(bare) :, 2] - bare.positions[:, 2].mean()
    assert 0.6 < heights.min() < heights.max() < 1.5
    with pc.Simulation(system) as simulation:
        start = simulation.energy()["membrane_contact"]
        simulation.run(1500)
        assert max(start, simulation.energy()["membrane_contact"]) < -100
        assert simulation.system().box[0] != system.box[0]


def test_rods_lie_on_a_vesicle_and_others_go_into_the_space_that_is_left():
    vesicle = meshless.vesicle(600)
    system = proteins.place(CAPSOMER, 300, on=proteins.place(proteins.rod(5, 0.11), 12, on=vesicle))
    radii = np.linalg.norm(system.positions - vesicle.box / 2, axis=1)
    assert np.abs(radii[system.select("rod")] - radii[0] - 1.1).max() < 0.35
    assert radii[system.select("capsomer")].max() > 25
    pairs = KDTree(system.positions, boxsize=system.box).query_pairs(1.1, output_type="ndarray")
    pairs = pairs[pairs[:, 1] >= 600]
    assert (system.molecules[pairs[:, 0]] == system.molecules[pairs[:, 1]]).all()


@pytest.mark.parametrize("curvature", [0.25, 0, -0.1])
def test_the_tips_of_rods_bind_along_their_arc(curvature):
    rod = proteins.rod(4, curvature, spacing=2 ** (1 / 6), tips=5)
    arc = proteins.rod(8, curvature, spacing=2 ** (1 / 6)).positions.reshape(2, 4, 3)
    centres = arc.mean(axis=1)
    slopes = [np.arctan2(*(own[-1] - own[0])[[2, 0]]) for own in arc]
    turns = Rotation.from_rotvec(np.outer(slopes, [0, -1, 0])).as_quat(scalar_first=True)
    assert energy(proteins.from_poses(rod, centres + 10, turns, 20))["total"] == pytest.approx(-5)
    assert np.sign(arc[0, 3, 2] - arc[0, 0, 2]) == np.sign(curvature)


def test_a_helix_has_its_radius_and_pitch_and_is_at_rest():
    helix = proteins.helix(30, 3.0, -2.0, spacing=1.2)
    x, y, z = helix.positions.T
    np.testing.assert_allclose(np.hypot(x, y), 3)
    assert np.polyfit(np.unwrap(np.arctan2(y, x)), z, 1)[0] * 2 * np.pi == pytest.approx(-2)
    system = proteins.gas(helix, 2, 20)
    assert (len(system.type_labels), len(system.bond_labels)) == (1, 1)
    np.testing.assert_allclose(np.linalg.norm(np.diff(system.unwrapped[:30], axis=0), axis=1), 1.2)
    assert energy(system)["total"] == pytest.approx(0, abs=1e-9)


def dumbbell(name, binds=(), cargo=None):
    return proteins.Protein.parse(
        {
            "name": name,
            "beads": [{"position": [0, 0, 0], "cargo_adhesion": cargo}, {"position": [0, 0, 1]}],
            "patches": [
                {"name": "foot", "bead": 0, "direction": [0, 0, -1], "twist": [1, 0, 0]},
                {"name": "head", "bead": 1, "direction": [0, 0, 1], "twist": [1, 0, 0]},
            ],
            "binds": [{"patches": pair, "epsilon": 7} for pair in binds],
        }
    )


def stacked(sheet, particle, adaptor, lid):
    foot = sheet.positions[particle] + [0, 0, 2 ** (1 / 6)]
    above = [(adaptor, foot), (lid, np.add(foot, [0, 0, 1 + 2 ** (1 / 6)]))]
    for unit, place in above:
        sheet += proteins.from_poses(unit, [place], [[1, 0, 0, 0]], sheet.box)
    return sheet


def test_an_adaptor_ties_cargo_to_a_coat():
    sheet = meshless.sheet(200, inclusions=1)
    cargo = int(sheet.types.argmax())
    far = int(
        np.linalg.norm(
            nearest_image(sheet.positions - sheet.positions[cargo], sheet.box), axis=1
        ).argmax()
    )
    adaptor = dumbbell("adaptor", [["head", "lid.foot"]], cargo=4)
    on_cargo, beside = (stacked(sheet, k, adaptor, dumbbell("lid")) for k in (cargo, far))
    assert energy(on_cargo)["attraction"] == pytest.approx(-7)
    assert energy(on_cargo)["membrane_contact"] == pytest.approx(-4 * 1.16)
    assert energy(beside)["membrane_contact"] == pytest.approx(0, abs=1e-9)
    assert [len(cluster) for cluster in cages.clusters(on_cargo)] == [2]


def test_two_kinds_must_agree():
    sheet, adaptor = meshless.sheet(200), dumbbell("adaptor", [["head", "lid.foot"]])
    with pytest.raises(pc.InputError, match=r"Both 'adaptor' and 'lid' say"):
        energy(stacked(sheet, 0, adaptor, dumbbell("lid", [["adaptor.head", "foot"]])))
    with pytest.raises(pc.InputError, match=r"binds lid\.fot.*'foot'"):
        energy(stacked(sheet, 0, dumbbell("adaptor", [["head", "lid.fot"]]), dumbbell("lid")))
    with pytest.warns(UserWarning, match="no protein of that name"):
        energy(stacked(sheet, 0, adaptor, dumbbell("cap")))


def test_they_warm_up_in_the_solvent():
    gas = proteins.gas(proteins.helix(6, stiffness=100), 30, 14)
    lines = "timestep 0.005\nfix move all nve/oriented\nfix solvent all srd/coupled temp 1 seed 1\n"
    state = evaluate(gas, lines, steps=3000, every=100)
    mean, _ = solvent.mean_and_error(state.thermo["c_spin"].to_numpy()[-20:], 4)
    assert mean == pytest.approx(1, abs=0.15)


def test_bad_arguments():
    rod = proteins.rod()
    for call, message in (
        (lambda: proteins.gas("unit.yaml", 3, 20), "from_file reads one"),
        (lambda: proteins.gas(rod, 3, 8), "touch its own image"),
        (lambda: proteins.gas(CAPSOMER, 300, 5), "room for only"),
        (lambda: proteins.gas(rod, 3, 20, strenght=2), "'strength'"),
        (lambda: proteins.place(rod, 1, on=proteins.gas(rod, 1, 20), bound=True), "no membrane"),
        (lambda: proteins.rod(10, 0.7), "close into a ring"),
        (lambda: proteins.helix(radius=0.4), "at least the spacing"),
    ):
        with pytest.raises(pc.InputError, match=message):
            call()
