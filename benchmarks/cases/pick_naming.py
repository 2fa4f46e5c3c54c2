"""How often cages are named rightly and wrongly from synthetic picks, beside a distance cutoff."""

import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial.distance import pdist
from scipy.stats import binomtest

from benchmarks.timing import Result
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.errors import InputError
from pyclathrin.measure import cages

SEED = 7000
XYZ = ["x_nm", "y_nm", "z_nm"]
TRIALS: list[tuple[str, int, dict[str, Any]]] = [
    ("barrel", 1000, {}),
    *((kind, 300, {}) for kind in ("mini-coat", "tennis-ball", "truncated-icosahedron")),
    ("unnamed fullerenes", 300, {}),
    ("with a heptagon", 200, {}),
    ("barrel", 300, {"gap": 18.5, "strays": 7}),
    ("barrel", 200, {"noise": 2.5}),
    ("barrel", 200, {"noise": 3}),
    ("unnamed fullerenes", 200, {"noise": 3}),
    ("barrel", 100, {"noise": 4}),
    ("barrel", 100, {"noise": 5}),
    ("barrel", 200, {"missing": 1}),
    ("barrel", 300, {"missing": 2}),
    ("barrel", 200, {"missing": 5}),
    ("barrel", 200, {"missing": 2, "gap": 18.5, "strays": 7}),
    ("barrel", 200, {"missing": 2, "noise": 3}),
]


def run() -> Iterator[Result]:
    for seed, (kind, count, options) in enumerate(TRIALS, SEED):
        graphs = _graphs(kind, np.random.default_rng(seed))
        with warnings.catch_warnings(action="ignore"):
            found = trial([graphs[k % len(graphs)] for k in range(count)], seed, options)
        yield {"synthetic": kind, "cages": count, **options, **found}


def trial(graphs: list[nx.Graph], seed: int, options: dict[str, Any]) -> Result:
    picks = cages.synthetic_picks(graphs, seed=seed, **options)
    graph = cages.graph_from_picks(picks[XYZ], picks["tomogram"])
    known = {own: cages.classify(own) for own in set(graphs)}
    parts = [part for part in cages.clusters(graph) if len(part) > 1]
    table, source = cages.cage_table(graph), picks["cage"].to_numpy()
    counts, seen = Counter[str](), {-1}
    for part, row in zip(parts, table.itertuples(), strict=True):
        number = Counter(source[list(part)].tolist()).most_common(1)[0][0]
        true = known[graphs[number]]
        if row.closed:
            counts["right" if row.key == true.key and number >= 0 else "wrong"] += 1
        elif number not in seen:  # the largest piece speaks for a cage
            counts["open"] += 1
            counts["flagged"] += row.ambiguous
            listed = (true.name or true.key) in row.could_be.split()
            counts["listed" if listed else "only_others_listed"] += bool(row.could_be)
        seen.add(number)
    result: Result = {"peer": "the best cutoff for each cage", **counts}
    for name in ("right", "wrong", "listed"):
        interval = binomtest(counts[name], len(graphs)).proportion_ci()
        result[f"{name}_interval"] = [round(100 * float(end), 1) for end in interval]
    own = picks[picks["cage"] >= 0].groupby("cage")
    theirs = sum(_cutoff_finds(hubs[XYZ].to_numpy(), graphs[k]) for k, hubs in own)
    means: Result = table[table["size"] > 12][["edge_length", "pucker"]].mean().round(2).to_dict()
    ratio = round(counts["right"] / theirs, 2) if theirs else None
    return result | means | {"theirs": theirs, "ratio": ratio}


def _cutoff_finds(points: Any, truth: nx.Graph) -> bool:
    pairs = np.column_stack(np.triu_indices(len(points), 1))
    shortest = nx.Graph(pairs[np.argsort(pdist(points))[: truth.size()]].tolist())
    is_cubic = all(links == 3 for _, links in shortest.degree)
    return is_cubic and cages.classify(shortest).key == cages.classify(truth).key


def _graphs(kind: str, random: np.random.Generator) -> list[nx.Graph]:
    """Return a named cage, or twenty from random spirals of 32 to 60 hubs."""
    if kind in polyhedra.SPIRALS:
        return [polyhedra.named(kind)]
    found: dict[str, nx.Graph] = {}
    others = [5] * 13 + [7] if kind == "with a heptagon" else [5] * 12
    while len(found) < 20:
        faces = others + [6] * (int(random.integers(18, 33)) - len(others))
        try:
            graph = polyhedra.from_spiral(random.permutation(faces).tolist())
        except InputError:
            continue
        if (cage := cages.classify(graph)).closed and not cage.name:
            found[cage.key] = graph
    return list(found.values())
