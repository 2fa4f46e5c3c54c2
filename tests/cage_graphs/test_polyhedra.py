from itertools import combinations

from pyclathrin import InputError
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.measure import cages


def test_spirals_give_the_known_number_of_isomers():
    keys = set()
    for hexagons in combinations(range(18), 6):
        try:
            graph = polyhedra.from_spiral([6 if k in hexagons else 5 for k in range(18)])
        except InputError:
            continue
        keys.add(cages.classify(graph).key)
    assert len(keys) == 6  # fullerenes with 32 vertices
