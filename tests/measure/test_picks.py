"""Links, completions and tables from synthetic picks. The benchmark `pick_naming` has the rates."""

from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.spatial import KDTree

from pyclathrin import InputError
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.io.xyz import read_xyz
from pyclathrin.measure import cages
from pyclathrin.measure.cages.completions import completions
from pyclathrin.measure.cages.geometry import puckers

XYZ = ["x_nm", "y_nm", "z_nm"]


def graph_of(kinds, **options):
    picks = cages.synthetic_picks(kinds, **options)
    return picks, cages.graph_from_picks(picks[XYZ], picks["tomogram"])


def placed(graph):
    shape = polyhedra.rough_shape(polyhedra.require_cage(graph))
    nx.set_node_attributes(graph, dict(zip(graph, shape, strict=True)), "position")
    return graph


def without(graph, hubs):
    return nx.Graph(graph.subgraph(set(graph) - set(hubs)))


def test_noisy_barrels_are_named_and_the_rest_is_flagged():
    _, graph = graph_of(["barrel"] * 60, seed=101)
    table = cages.cage_table(graph)
    barrels = table[table["name"] == "barrel"]
    assert len(barrels) == table["closed"].sum() >= 54
    assert table["ambiguous"][~table["closed"]].all()
    assert graph.graph["noise"] == pytest.approx(2, rel=0.1)
    assert barrels["edge_length"].mean() == pytest.approx(18.5 + 2 * 2**2 / 18.5, abs=0.1)


def test_touching_cages_among_false_picks_get_their_true_links():
    kinds = ["mini-coat", "tennis-ball", "truncated-icosahedron"] * 3
    picks, graph = graph_of(kinds, seed=102, noise=1, gap=15, strays=5)
    parts = [part for part in cages.clusters(graph) if len(part) > 4]
    assert len(parts) == len(kinds)
    for part in parts:
        [number] = set(picks["cage"][list(part)]) - {-1}  # a stray beside a hub joins it
        assert nx.is_isomorphic(part, polyhedra.named(kinds[number]))


def test_cages_with_missing_hubs_are_open_and_say_what_they_could_be():
    _, graph = graph_of(["barrel"] * 20, seed=103, missing=2)
    table = cages.cage_table(graph).query("size > 12")
    assert len(table) == 20
    assert not table["closed"].any()
    assert table["name"].isna().all()
    assert table["could_be"].str.contains("barrel").sum() >= 18


def test_two_missing_hubs_do_not_make_a_smaller_cage():
    """The links that would close it are drawn in to 1.4 edges, as noise can do."""
    barrel = placed(polyhedra.named("barrel"))
    faces = polyhedra.faces(polyhedra.require_cage(barrel))
    pair = next(
        link
        for link in barrel.edges
        if all(len(f) == 7 - len(set(f) & set(link)) for f in faces if set(f) & set(link))
    )
    position = dict(barrel.nodes(data="position"))
    for hub in pair:
        a, b = set(barrel[hub]) - set(pair)
        pull = 0.095 * (position[b] - position[a])
        position[a], position[b] = position[a] + pull, position[b] - pull
    damaged = [18.5 * position[hub] for hub in barrel if hub not in pair]
    others = cages.synthetic_picks(["barrel"] * 4, seed=104, noise=2.4)
    graph = cages.graph_from_picks(
        np.vstack([damaged, others[XYZ]]), ["damaged"] * 34 + list(others["tomogram"])
    )
    [row] = cages.cage_table(graph).query("tomogram == 'damaged'").itertuples()
    assert (row.closed, row.ambiguous) == (False, True)
    assert [name[:3] for name in row.could_be.split()[:2]] == ["34-", "bar"]


def test_a_link_out_of_the_surface_is_left_out():
    patch = without(placed(polyhedra.named("truncated-icosahedron")), [0])
    points = np.array([position for _, position in patch.nodes(data="position")])
    rim = patch.nodes[next(hub for hub, links in patch.degree if links == 2)]["position"]
    outward = rim / np.linalg.norm(rim)
    mirrored = points - 2 * np.outer(points @ outward - np.linalg.norm(rim) - 0.5, outward)
    graph = cages.graph_from_picks(np.vstack([points, mirrored]))
    assert [len(part) for part in cages.clusters(graph)] == [59, 59]


def test_tomograms_are_apart_and_repeated_picks_are_one_hub():
    hubs = cages.synthetic_picks(["barrel"], seed=105, noise=1)[XYZ].to_numpy()
    graph = cages.graph_from_picks(np.vstack([hubs, hubs, hubs[:5] + 1]), ["a"] * 36 + ["b"] * 41)
    assert cages.cage_table(graph)[["tomogram", "name"]].to_numpy().tolist() == [
        ["a", "barrel"],
        ["b", "barrel"],
    ]
    assert graph.nodes[36]["position"] == pytest.approx(hubs[0] + 0.5)


def test_much_noise_warns_and_misnames_nothing():
    with pytest.warns(match="The picks scatter by about"):
        _, graph = graph_of(["barrel"] * 10, seed=106, noise=4)
    closed = [cage for cage in cages.census(graph) if cage["closed"]]
    assert [cage["name"] for cage in closed] == ["barrel"] * len(closed)


def test_a_tomogram_of_another_binning_warns():
    picks = cages.synthetic_picks(["barrel"] * 3, seed=107, noise=1, per_tomogram=2)
    picks.loc[picks["cage"] == 2, XYZ] *= 2
    with pytest.warns(match="'synthetic-2' the picks are .* doubtful"):
        cages.graph_from_picks(picks[XYZ], picks["tomogram"])


def test_public_fullerenes_with_noise(public_data):
    random = np.random.default_rng(108)
    shapes = [read_xyz(file)[0] for file in sorted(public_data.glob("cages/c3[24]*.xyz"))]
    truth = [cages.graph_from_points(shape) for shape in shapes]
    points = np.vstack([shape + random.normal(0, 0.1, shape.shape) for shape in shapes])
    names = [str(k) for k, shape in enumerate(shapes) for _ in shape]
    graph = cages.graph_from_picks(points, names)
    assert nx.utils.edges_equal(graph.edges, nx.disjoint_union_all(truth).edges)


def holds(host, patch):
    order = list(nx.bfs_tree(patch, next(iter(patch))))

    def extends(image):
        if len(image) == len(order):
            return True
        hub = order[len(image)]
        free = set(host).intersection(*(host[image[h]] for h in patch[hub] if h in image))
        return any(extends(image | {hub: place}) for place in free - set(image.values()))

    return extends({})


def test_completions_are_the_fullerenes_that_hold_the_patch():
    """Every fullerene up to 30 hubs is tried as a host, by a search for subgraphs."""
    hosts = {}
    for hexagons in range(6):
        # Each of them has a spiral that starts with two pentagons.
        for places in combinations(range(2, 12 + hexagons), hexagons):
            try:
                graph = polyhedra.from_spiral([5 + (k in places) for k in range(12 + hexagons)])
            except InputError:
                continue
            hosts.setdefault(cages.classify(graph).key, graph)
    assert len(hosts) == 8
    cage = placed(polyhedra.named("mini-coat"))
    for centre, radius in ((0, 2), (5, 1), (13, 2)):
        patch = without(cage, nx.ego_graph(cage, centre, radius))
        expected = {key for key, host in hosts.items() if holds(host, patch)}
        assert {found.key for found in completions(patch, 30 - len(patch))} == expected


def test_separate_holes_are_all_filled():
    ball = placed(polyhedra.named("truncated-icosahedron"))
    assert [c.name for c in completions(without(ball, [0, 30, 59]))] == ["truncated-icosahedron"]
    assert completions(without(ball, [0, 30, 59]), 2) == []


def test_pucker_of_a_dodecahedron_and_of_a_noisy_flat_lattice():
    # Legs at the angle a to each other have cos² = (1 + 2 cos a) / 3 to their axis.
    expected = np.degrees(np.arccos(-np.sqrt((1 + 2 * np.cos(np.radians(108))) / 3)))
    assert puckers(placed(nx.dodecahedral_graph())) == pytest.approx(expected, abs=0.01)
    flat = np.array([(*p, 0) for _, p in nx.hexagonal_lattice_graph(9, 9).nodes(data="pos")])
    noisy = flat + np.random.default_rng(109).normal(0, 0.1, flat.shape)
    lattice = cages.census(cages.graph_from_picks(noisy))[0]
    assert lattice["pucker"] == pytest.approx(90, abs=0.5)
    assert lattice["hexagons"] > 70


def test_intervals_are_exact_for_one_tomogram_and_wider_if_tomograms_differ():
    _, graph = graph_of(["barrel"] * 2 + ["mini-coat"], seed=110, noise=0.5)
    table = pd.concat([cages.cage_table(graph)] * 10, ignore_index=True)
    barrels = cages.tally(table).iloc[0]
    exact = stats.binomtest(20, 30).proportion_ci()
    assert (barrels["kind"], barrels["count"]) == ("barrel", 20)
    assert (barrels["low"], barrels["high"]) == pytest.approx(exact)
    table["tomogram"] = table["name"] + (table.index % 2).astype(str)
    alike = cages.tally(table).iloc[0]
    assert alike["high"] - alike["low"] > 2 * (exact.high - exact.low)


def test_synthetic_picks_are_labelled_and_as_asked():
    picks = cages.synthetic_picks(["barrel"] * 2, seed=111, noise=0, gap=15, strays=3)
    assert set(picks["tomogram"]) == {"synthetic-1"}
    strays, first, second = (own[XYZ] for _, own in picks.groupby("cage"))
    assert len(strays) == 6
    assert KDTree(first).query(second)[0].min() == pytest.approx(15, rel=0.011)
    assert KDTree(first).query(first, [2, 3, 4])[0].mean() == pytest.approx(18.5)


@pytest.mark.parametrize("points", [[[0, 0, 0]], np.zeros((5, 3)), np.outer(range(20), [1, 0, 0])])
def test_picks_without_faces_give_an_empty_census(points):
    assert cages.tally(cages.cage_table(cages.graph_from_picks(points))).empty
