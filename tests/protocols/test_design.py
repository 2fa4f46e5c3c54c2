import json

import networkx as nx
import numpy as np
import pytest
from support.command import output_of, pyclathrin
from support.lammps import evaluate

import pyclathrin as pc
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import cages
from pyclathrin.models import patchy
from pyclathrin.models.patchy import PUBLISHED, assembly, refinement, search
from pyclathrin.protocols.design import design
from pyclathrin.protocols.examples import find_example

SHORT = {"steps": 240, "cooling": 160, "dump_every": 120}


def rigid_energy(graph, shape):
    with pc.Simulation(patchy.cage(graph, eps_tt=1, leg_stiffness="rigid", shape=shape)) as run:
        return run.energy()["total"]


def test_one_leg_gives_the_rest_of_the_published_table():
    derived = patchy.Shape.from_leg(
        PUBLISHED.bond_length, PUBLISHED.leg, PUBLISHED.patches, PUBLISHED.patch_twists
    )
    np.testing.assert_allclose(derived.outward["A"], PUBLISHED.outward["A"], atol=1e-4)
    for bead, twist in PUBLISHED.bond_twists.items():
        np.testing.assert_allclose(derived.bond_twists[bead], twist, atol=2e-3)


def test_the_gradient_of_the_finish_by_finite_differences():
    poses = assembly.relaxed_cage(polyhedra.cage_of(nx.dodecahedral_graph()), PUBLISHED)
    _, function, count = refinement.landscape(PUBLISHED, poses)
    random = np.random.default_rng(0)
    point = random.normal(size=count) * np.repeat([0.2, 1.5, 0.02], [13, 18, count - 31])
    gradient = function(point)[1]
    for k in [*range(31), 40, count - 1]:
        step = 1e-6 * np.eye(count)[k]
        slope = (function(point + step)[0] - function(point - step)[0]) / 2e-6
        assert gradient[k] == pytest.approx(slope, abs=1e-4, rel=1e-5)
    assert np.sum(np.abs(gradient[:31]) > 1e-3) > 13  # a patch in its flat window has none


def test_a_search_from_far_off_finds_the_papers_triskelion():
    found = design("barrel", scatter=0.3, steps=500, cooling=250)
    assert found.start_energy > 0
    assert found.mean_energy == pytest.approx(-310, abs=1.5)
    assert found.energy == pytest.approx(rigid_energy("barrel", found.shape), abs=0.01)
    assert found.energy < -311
    assert np.abs(found.shape.rest_positions - PUBLISHED.rest_positions).max() < 0.03


def test_the_descent_starts_from_the_end_of_a_search_of_any_length(recwarn):
    design("mini-coat", steps=41, warm=0.001)
    assert not [own for own in recwarn if "the last frame is of step" in str(own.message)]


def test_a_design_for_a_users_cage_beats_the_published_one(tmp_path):
    graph = nx.dodecahedral_graph()
    points = polyhedra.rough_shape(polyhedra.cage_of(graph))
    rows = "".join("C {} {} {}\n".format(*point) for point in points)
    (tmp_path / "cage.xyz").write_text(f"20\n\n{rows}")
    file = tmp_path / "my shape.json"
    settings = [word for item in SHORT.items() for word in ("--set", "{}={}".format(*item))]
    assert "with the paper's" in output_of("design", tmp_path / "cage.xyz", file, *settings)
    assert rigid_energy(graph, file) < rigid_energy(graph, None) - 5
    assert "exists already" in pyclathrin("design", "barrel", file).stderr

    assert evaluate(patchy.monomer(shape=file)).energy < 1e-4
    system = patchy.cage(graph, shape=file)
    assert cages.classify(cages.hub_graph(system)).closed
    folder = find_example("assembly").write(tmp_path / "run", {"shape": str(file), "n": 4})
    shape = patchy.Shape.read(file)
    file.unlink()
    assert pc.load(folder).system().components[0].model.shape == shape


def test_a_search_resumes_with_its_own_patches(tmp_path):
    knobs = {"links": list(nx.dodecahedral_graph().edges), "scatter": 0.2, "steps": 20}
    whole, parts = (find_example("design").write(tmp_path / name, knobs) for name in "ab")
    run_folder(whole)
    run_folder(parts, {"steps": 10})
    run_folder(parts, {"steps": 20})
    first, second = pc.load(whole).thermo, pc.load(parts).thermo
    np.testing.assert_allclose(second, first, atol=1e-6)
    assert (
        search.shape_from(first.filter(like="f_search").iloc[0].to_numpy()).bond_length != 0.81597
    )


@pytest.mark.parametrize(
    ("graph", "message"),
    [(nx.petersen_graph(), "must be planar"), (nx.cycle_graph(5), "three links"), ("x", "Unknown")],
)
def test_only_a_cage_can_be_a_target(graph, message):
    with pytest.raises(pc.InputError, match=message):
        design(graph)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 2}, "format_version cannot be 2"),
        ({"bond_length": -1}, "bond_length cannot be -1"),
        ({"patches": {"B1": [1, 0, 0]}}, "patches must have exactly the entries"),
        ({"patch_twists": dict.fromkeys("BCDE", (0, 0, 0))}, "patch_twists.B has zero length"),
        ({"outward": PUBLISHED.outward | {"A": np.eye(3).tolist()}}, "turns by 120"),
    ],
)
def test_bad_shape_files(tmp_path, change, message):
    file = tmp_path / "shape.json"
    file.write_text(json.dumps(PUBLISHED.model_dump() | change))
    with pytest.raises(pc.InputError, match=rf"shape\.json: .*{message}"):
        patchy.monomer(shape=file)
