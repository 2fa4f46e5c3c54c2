"""Fig. 1: Schlegel diagrams of the mini-coat, the barrel and the tennis ball."""

from itertools import combinations

import networkx as nx

from analysis.matthews2013.plan import CAGES, Matthews2013
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.measure import cages
from pyclathrin.models import patchy
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim, holds
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.diagrams import draw_schlegel

HUBS = {"mini-coat": 28, "barrel": 36, "tennis-ball": 36}


def make(plan: Matthews2013) -> Result:
    figure = style.new_figure(7.5, 2.9)
    graphs = {name: cages.hub_graph(patchy.cage(name)) for name in CAGES[:3]}
    for letter, axes, name in zip("abc", figure.subplots(1, 3), graphs, strict=True):
        draw_schlegel(axes, graphs[name])
        axes.set_title(f"({letter}) {name}, N = {len(graphs[name])}")
    claims = [_faces(name, graph) for name, graph in graphs.items()]
    return Result(
        figure,
        checks([*claims, _seam(graphs["tennis-ball"])]),
        "Links of prepared cages at their energy minimum. Dots are hubs, shaded faces are "
        "pentagons, and the surround is one more hexagon.",
    )


def _faces(name: str, graph: nx.Graph) -> Claim:
    expected, found = {5: 12, 6: (HUBS[name] - 20) // 2}, cages.classify(graph).faces
    return Claim(
        f"Triskelia can link up into a prepared {name}, with 12 pentagons and (N − 20)/2 hexagons",
        f"12 pentagons, {expected[6]} hexagons",
        f"{found.get(5, 0)} pentagons, {found.get(6, 0)} hexagons",
        "0",
        holds(found == expected),
    )


def _seam(graph: nx.Graph) -> Claim:
    pentagons = [f for f in polyhedra.faces(polyhedra.require_cage(graph)) if len(f) == 5]
    touching = nx.Graph(
        [(tuple(a), tuple(b)) for a, b in combinations(pentagons, 2) if set(a) & set(b)]
    )
    rings = sorted(len(ring) for ring in nx.cycle_basis(touching))
    return Claim(
        "The pentagons of the tennis ball form one closed ring",
        "ring sizes: [12]",
        f"ring sizes: {rings}",
        "0",
        holds(rings == [12]),
    )
