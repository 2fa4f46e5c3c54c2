import networkx as nx
import pytest
from support.lammps import evaluate, run_deck, set_up
from support.plain_patchy import pair_energies
from support.systems import jiggled, moved

from pyclathrin.io.text import number_table
from pyclathrin.measure import cages
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables
from pyclathrin.run_folder.thermo import read_thermo


def plain_links(system, threshold):
    def coefficients(a, b):
        c = {"epsilon": 1.0, "sigma": 1.0, "attraction": 1, "cone": (0.3, 0.2), "twist": (0.6, 0.4)}
        if {a, b} == {1, 2}:
            beads = (tables.BEADS[a], tables.BEADS[b])
            c["patches"] = [
                (tables.PATCHES[f"{bead}1"], tables.PATCH_TWIST[bead]) for bead in beads
            ]
        return c

    return {
        tuple(sorted(system.molecules[[i, j]].tolist()))
        for i, j, repulsion, attraction in pair_energies(system, coefficients)
        if repulsion + attraction < -threshold
    }


@pytest.fixture(scope="module")
def damaged():
    return jiggled(moved(patchy.cage("barrel", eps_tt=7.0), [12, 0, 12]), shift=0.08, turn=0.2)


@pytest.mark.parametrize(("ranks", "newton", "threshold"), [(1, "on", 0.25), (2, "off", 0.7)])
def test_compute_finds_the_links(damaged, tmp_path, ranks, newton, threshold):
    deck = f"""
        compute links all patchy/links types triskelia_C triskelia_B threshold {threshold}
        dump links all local 1 links.dump c_links[*]
        thermo_style custom step c_links[*]
        run 0
    """
    run_deck(set_up(damaged, tmp_path, f"newton {newton}") + deck, tmp_path, ranks)
    expected = plain_links(damaged, threshold)
    assert 10 < len(expected) < 50
    rows = number_table((tmp_path / "links.dump").read_text().splitlines()[9:], "", 0)
    assert sorted(map(tuple, (rows - 1).tolist())) == sorted(expected)
    largest = max(map(len, nx.connected_components(nx.Graph(list(expected)))))
    assert read_thermo(tmp_path / "log.lammps").iloc[0].tolist() == [0, len(expected), largest, 0]


def test_closed_clusters_are_counted():
    cage = patchy.cage("mini-coat", box=30)
    lines = "compute links all patchy/links types 2 3"
    row = evaluate(
        cage + moved(cage, [14, 14, 0]) + patchy.monomer(box=30), lines, extra="c_links[*]"
    ).thermo.iloc[0]
    assert row.filter(like="c_links").tolist() == [84, 28, 2]


def test_python_finds_the_same_links(damaged):
    found = {tuple(sorted(edge)) for edge in cages.hub_graph(damaged).edges}
    assert found == plain_links(damaged, 0.25)
