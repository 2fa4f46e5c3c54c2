import csv
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.systems import moved

from pyclathrin import InputError
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.io.xyz import read_xyz
from pyclathrin.measure import cages
from pyclathrin.models import patchy


def shuffled(graph, seed):
    rng = random.Random(seed)
    nodes, edges = rng.sample(list(graph), len(graph)), rng.sample(list(graph.edges), graph.size())
    copy = nx.Graph()
    copy.add_nodes_from(map(str, nodes))
    copy.add_edges_from((str(a), str(b)) for a, b in edges)
    return copy


def automorphisms(graph):
    return sum(1 for _ in nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())


def test_public_fullerenes(public_data):
    with (public_data / "cages" / "expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    keys, names = set(), {}
    for row in rows:
        points = read_xyz(public_data / "cages" / row["file"])[0]
        cage = cages.classify(cages.graph_from_points(points))
        assert cage.closed
        assert Counter(cage.faces) == Counter({5: int(row["pentagons"]), 6: int(row["hexagons"])})
        assert cage.symmetry_order == int(row["automorphism_order"])
        assert cage.chiral == (row["chiral"] == "1")
        for seed in range(3):
            reordered = -18.5 * np.random.default_rng(seed).permutation(points)
            assert cages.classify(shuffled(cages.graph_from_points(reordered), seed)) == cage
        keys.add(cage.key)
        names |= {cage.name: row["file"].removesuffix("_opt.xyz")} if cage.name else {}
    assert len(keys) == len(rows) > 90
    assert names == {
        "mini-coat": "c28-iso-2",
        "barrel": "c36-iso-15",
        "tennis-ball": "c36-iso-14",
        "truncated-icosahedron": "c60-iso-1",
    }


# Users store keys, so these must never change.
@pytest.mark.parametrize(
    ("name", "hexagons", "order", "key"),
    [
        ("mini-coat", 4, 24, "28-c402e0962611b48958e6"),
        ("barrel", 8, 24, "36-4b094102731650fbddfd"),
        ("tennis-ball", 8, 8, "36-d7788478d630e0425673"),
        ("truncated-icosahedron", 20, 120, "60-86d0d74938549343e06e"),
    ],
)
def test_named_cages(name, hexagons, order, key):
    expected = cages.Cage(name, True, 20 + 2 * hexagons, {5: 12, 6: hexagons}, order, False, key)
    assert cages.classify(shuffled(polyhedra.named(name), 1)) == expected


def test_the_key_of_a_patch_is_stable():
    assert cages.classify(nx.hexagonal_lattice_graph(2, 2)).key == "16-238250675f407af78f48"


@pytest.mark.parametrize(
    ("graph", "faces"),
    [
        (nx.tetrahedral_graph(), {3: 4}),
        (nx.cubical_graph(), {4: 6}),
        (nx.circular_ladder_graph(7), {4: 7, 7: 2}),
        (nx.circular_ladder_graph(11), {4: 11, 11: 2}),
        (nx.frucht_graph(), {3: 3, 4: 1, 5: 2, 6: 1, 7: 1}),
    ],
)
def test_other_closed_cages(graph, faces):
    cage = cages.classify(graph)
    assert (cage.name, cage.closed, cage.faces) == (None, True, faces)
    assert cage.symmetry_order == automorphisms(graph)


def without(graph, nodes=(), edges=()):
    copy = nx.Graph(graph)
    copy.remove_nodes_from(nodes)
    copy.remove_edges_from(edges)
    return copy


def joined_by_two_links():
    both = nx.disjoint_union(*2 * [without(nx.cubical_graph(), edges=[(0, 1)])])
    both.add_edges_from([(0, 8), (1, 9)])
    return both


@pytest.mark.parametrize(
    ("graph", "faces"),
    [
        (nx.empty_graph(1), {}),
        (nx.star_graph(3), {}),
        (nx.cycle_graph(7), {7: 1}),
        (nx.cycle_graph(8), {}),
        (nx.ladder_graph(3), {4: 2}),
        (without(nx.cubical_graph(), nodes=[0]), {4: 3}),
        (without(nx.circular_ladder_graph(7), nodes=[0]), {4: 5, 7: 1}),
        (without(nx.dodecahedral_graph(), edges=[(0, 1)]), {5: 10}),
        (without(polyhedra.named("truncated-icosahedron"), nodes=[0]), {5: 11, 6: 18}),
        (nx.hexagonal_lattice_graph(3, 4), {6: 12}),
        (nx.hexagonal_lattice_graph(6, 6, periodic=True), {6: 36}),
        (nx.disjoint_union(nx.cubical_graph(), nx.cycle_graph(5)), {4: 6, 5: 1}),
        (joined_by_two_links(), {4: 8}),
    ],
)
def test_open_patches(graph, faces):
    cage = cages.classify(graph)
    assert (cage.name, cage.closed, cage.chiral, cage.faces) == (None, False, None, faces)
    assert cages.classify(shuffled(graph, 2)) == cage


def test_keys_and_symmetry_of_all_small_graphs():
    graphs = [graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= 6]
    found = [cages.classify(shuffled(graph, 3)) for graph in graphs]
    assert len({cage.key for cage in found}) == len(graphs)
    assert [cage.symmetry_order for cage in found] == [automorphisms(graph) for graph in graphs]


@given(st.integers(2, 8), st.integers(0, 3), st.integers(0, 10**6))
def test_keys_are_equal_exactly_for_isomorphic_graphs(half, cuts, seed):
    a, b = (nx.random_regular_graph(3, 2 * half, seed + k) for k in (0, 1))
    a, b = (without(graph, edges=list(graph.edges)[:cuts]) for graph in (a, b))
    cage = cages.classify(a)
    assert cages.classify(shuffled(a, seed)) == cage
    assert (cages.classify(b).key == cage.key) == nx.is_isomorphic(a, b)
    assert cage.symmetry_order == automorphisms(a)


def test_a_very_symmetric_tree():
    assert cages.classify(nx.balanced_tree(2, 5)).symmetry_order == 2**31


def test_census_measures_a_cage_across_the_boundary_whole():
    barrel = patchy.cage("barrel", box=30)
    lone = patchy.from_poses([[1, 1, 1]], [[1, 0, 0, 0]], 30)
    system = moved(lone + barrel, [15, 15, 15])
    system.images[:] = 0  # as for triskelia that met across the boundary
    cage, monomer = cages.census(system)
    assert (cage["name"], cage["pentagons"], cage["hexagons"]) == ("barrel", 12, 8)
    assert cage["asphericity"] == pytest.approx(0.0033, abs=1e-4)
    assert (monomer["size"], monomer["asphericity"], monomer["closed"]) == (1, 1.0, False)


def test_links_from_noisy_points_of_two_cages_and_a_patch():
    def hubs(name):
        system = patchy.cage(name)
        return system.positions[system.types == 0]

    square = 2.8 * np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    points = np.vstack([hubs("barrel"), hubs("mini-coat") + 40, square - 40, [[99, 0, 0]]])
    points += np.random.default_rng(0).normal(0, 0.05, points.shape)
    found = cages.census(cages.graph_from_points(points))
    assert [(c["name"], c["size"], c["squares"]) for c in found] == [
        ("barrel", 36, 0),
        ("mini-coat", 28, 0),
        (None, 4, 1),
        (None, 1, 0),
    ]


def test_crowded_points_warn():
    with pytest.warns(match="more than three others"):
        cages.graph_from_points(np.indices((3, 3, 3)).reshape(3, -1).T)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cages.classify(nx.Graph()), "at least one hub"),
        (lambda: cages.classify(nx.Graph([(0, 0)])), "linked to itself"),
        (lambda: cages.classify([(0, 1)]), "networkx.Graph"),
        (lambda: cages.graph_from_points(np.zeros((2, 3))), "same place"),
        (lambda: cages.graph_from_points(np.eye(3), cutoff=-1), "cutoff cannot be -1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
