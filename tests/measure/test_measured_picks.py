"""What measured picks add: open patches with a curvature, orientations, and dilute hubs."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.io.picks import read_picks
from pyclathrin.measure import cages
from pyclathrin.measure.cages.caps import implied_size

FILES = Path(__file__).parents[1] / "data" / "picks"


def cage(kind):
    """Return hubs with links of 1, and the three neighbours of each."""
    around = np.array(polyhedra.cage_of(kind))
    shape = polyhedra.rough_shape(around.tolist())
    return shape / np.linalg.norm(shape[around] - shape[:, None], axis=2).mean(), around


def test_the_truncated_icosahedron_implies_its_own_size():
    hubs = cage("truncated-icosahedron")[0]
    hubs *= np.sqrt(58 + 18 * np.sqrt(5)) / 4 / np.linalg.norm(hubs, axis=1, keepdims=True)
    upper = hubs[np.argsort(hubs @ [1, 2, 3])[:30]]
    assert implied_size(upper, 1.0).hubs == pytest.approx(60, abs=0.3)


@pytest.mark.parametrize("kind", ["barrel", 56, 90])
def test_the_interval_holds_the_cage_that_a_noisy_part_came_from(kind):
    hubs, random = cage(kind)[0], np.random.default_rng(201)
    parts = (hubs[np.argsort(hubs @ random.normal(size=3))[: len(hubs) // 2]] for _ in range(60))
    _, low, high = np.transpose([implied_size(random.normal(p, 0.05), 1.0) for p in parts])
    assert np.mean((low < len(hubs)) & (len(hubs) < high)) >= 0.9
    assert np.median(high / low) < 1.9


def test_a_patch_is_offered_no_cage_that_is_far_too_small():
    patch = cages.cage_table(cages.graph_from_picks(read_picks(FILES / "cap_of_80_hubs.csv")[0]))
    [row] = patch.itertuples()
    assert row.could_be == ""
    assert row.radius == pytest.approx(50.6, abs=1)
    assert 40 < row.cage_size_low < 80 < row.cage_size_high
    assert 65 < row.closing_angle < 90  # 28 of 80 hubs reach 73 degrees


def test_flat_closed_and_small_clusters():
    flat = [(*p, 0) for _, p in nx.hexagonal_lattice_graph(3, 3).nodes(data="pos")]
    points = np.vstack([flat, cage("barrel")[0] + 20, [[40, 0, 0], [41, 0, 0]]])
    closed, plane, pair = cages.cage_table(cages.graph_from_points(points)).itertuples()
    assert (closed.closing_angle, closed.cage_size_low, closed.cage_size_high) == (180, 36, 36)
    assert closed.radius == pytest.approx(35 / 18.5, rel=0.02)
    assert plane.closing_angle == pytest.approx(0, abs=1e-6)
    assert np.isnan([plane.radius, plane.cage_size, pair.radius, pair.closing_angle]).all()


@pytest.fixture(scope="module")
def sparse_cages():
    """Half of the hubs of ten cages, with false picks, and a reference that is askew."""
    random, (hubs, around) = np.random.default_rng(202), cage("truncated-icosahedron")
    axes = np.array([[1, 0, 0], [0, 0, 1]])
    frames = [
        Rotation.align_vectors([h, hubs[a[0]] - h], axes[::-1], [1e6, 1])[0]
        for h, a in zip(hubs, around, strict=True)
    ]
    turns = Rotation.concatenate(10 * frames) * Rotation.from_rotvec([0.3, -1.1, 0.5])
    turns = Rotation.from_rotvec(random.normal(0, 0.06, (600, 3))) * turns
    points = np.vstack([hubs + 20 * k for k in range(10)]) + random.normal(0, 0.05, (600, 3))
    links = nx.Graph(
        (60 * k + a, 60 * k + b) for k in range(10) for a in range(60) for b in around[a]
    )
    seen = np.flatnonzero(random.random(600) < 0.5)
    false = random.uniform(-3, 3, (100, 3)) + 20 * random.integers(10, size=(100, 1))
    quaternions = np.vstack([turns[seen].as_quat(scalar_first=True), random.normal(size=(100, 4))])
    truth = nx.relabel_nodes(links.subgraph(seen), {hub: k for k, hub in enumerate(seen)})
    return np.vstack([points[seen], false]), quaternions, truth


def test_orientations_find_more_true_links_and_no_more_false_ones(sparse_cages):
    points, quaternions, truth = sparse_cages
    plain, helped = (
        np.array([truth.has_edge(*link) for link in cages.graph_from_picks(points, None, q).edges])
        for q in (None, quaternions)
    )
    assert helped.sum() > max(1.1 * plain.sum(), 0.9 * truth.size())
    assert (~helped).sum() <= (~plain).sum()


def test_angles_of_another_convention_are_set_aside(sparse_cages):
    points, quaternions, _ = sparse_cages
    with pytest.warns(match="angles are not used"):
        graph = cages.graph_from_picks(points, None, quaternions * [1, -1, -1, -1])
    assert nx.utils.edges_equal(graph.edges, cages.graph_from_picks(points).edges)


@pytest.mark.parametrize("linked", [cages.graph_from_picks, cages.graph_from_points])
def test_dimers_in_a_gas(linked):
    points = np.loadtxt(FILES / "dilute_dimers.xyz")
    lengths = [np.linalg.norm(points[a] - points[b]) for a, b in linked(points).edges]
    assert lengths == pytest.approx(8 * [17], abs=0.1)


@pytest.mark.parametrize("sides", [(1, 1, 1), (1, 1, 0.02)])
@pytest.mark.parametrize("count", [100, 1500])
def test_a_gas_has_no_links(count, sides):
    points = np.random.default_rng(203).random((count, 3)) * sides
    assert cages.graph_from_points(points).size() == 0
    with pytest.warns(match="lie like a gas"):
        assert cages.graph_from_picks(points).size() == 0


def test_a_cage_or_a_few_dimers_among_many_free_hubs():
    random = np.random.default_rng(204)
    gas = random.uniform(200, 2000, (300, 3))
    barrel = random.normal(18.5 * cage("barrel")[0], 1.5)
    table = cages.cage_table(cages.graph_from_picks(np.vstack([gas, barrel])))
    assert table["name"][0] == "barrel"
    assert table["size"][1:].sum() <= 4
    few = cages.graph_from_picks(np.vstack([gas, gas[:2] + 10.5]), usual_link=18.5)
    assert {(0, 300), (1, 301)} <= set(few.edges)


def test_clathrin_in_chlamydomonas(public_data):
    picks = read_picks(public_data / "picks" / "chlamy_clathrin.star", 1.96)
    plain, graph = (cages.graph_from_picks(*picks[:2], q) for q in (None, picks.orientations))
    assert graph.size() > 1.08 * plain.size()
    assert graph.graph["link_length"] == pytest.approx(18.4, abs=0.1)
    patches = cages.cage_table(graph).query("size >= 12")
    assert patches["cage_size"].median() == pytest.approx(72, abs=3)
    assert (patches["could_be"] != "").sum() < 5
