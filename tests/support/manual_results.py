"""What the snippets of each page must give, once `manual.py` has cut their runs short.

A check gets the shell's output and the Python names, and runs in the page's folder.
"""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import pyclathrin as pc
from pyclathrin.measure import cages, surfaces
from pyclathrin.models import patchy, proteins

CHECKS = {}


def page(name):
    return lambda check: CHECKS.setdefault(name if name == "README.md" else f"docs/{name}", check)


def last_step(folder):
    return pc.load(folder).thermo["step"].max()


def knobs(folder):
    return pc.load(folder).metadata["knobs"]


def shows_something(picture):
    return np.asarray(Image.open(picture).convert("L")).std() > 5


def planned_runs(printed):
    """Return how many simulations each dry run has listed."""
    return [int(count) for count in re.findall(r"of (\d+) simulations are to run", printed)]


def snakemakes_runs(printed):
    """Return how many simulations Snakemake's own first dry run has listed."""
    return int(re.search(r"(?m)^run_simulation\s+(\d+)", printed)[1])


@page("README.md")
def readme(printed, names):
    assert "tennis-ball: 36 hubs; 12 pentagons, 8 hexagons" in printed
    assert shows_something("my-cage/snapshot.png")


@page("tutorials/first-cage.md")
def first_cage(printed, names):
    assert "barrel: 36 hubs; 12 pentagons, 8 hexagons" in printed
    assert names.energy.value == pytest.approx(-42, abs=1)
    assert pc.load("gas1").thermo["largest_cluster"].max() > 1
    assert all(map(shows_something, ["barrel.png", "growth.png"]))


@page("tutorials/coated-pit.md")
def coated_pit(printed, names):
    shape = pd.read_csv("shape.csv").iloc[0]
    assert (shape["size"], shape["hexagons"]) == (24, 7)
    assert shape["radius (nm)"] == pytest.approx(257, abs=2)
    assert [knobs(name)["bending_rigidity"] for name in names.angles] == pytest.approx([10, 60])
    assert all(0 < angle < 30 for angle in names.angles.values())
    assert all(map(shows_something, ["pit.png", "angles.png"]))


@page("tutorials/own-protein.md")
def own_protein(printed, names):
    assert round(names.ring_energy) == -72
    (ring,) = cages.clusters(names.ring)
    assert len(ring) == ring.number_of_edges() == 4
    assert sum(map(len, names.clusters)) == 16


@page("clusters.md")
def clusters(printed, names):
    paper, sweep = planned_runs(printed)
    assert paper > 30
    assert sweep == 1


@page("curling.md")
def curling(printed, names):
    assert len(cages.hub_graph(pc.load("my-coat").frame(0))) == 54
    assert knobs("my-coat")["tension"] == 0.5


@page("free-energies.md")
def free_energies(printed, names):
    assert names.profile["coordinate"].between(3.3, 4.3).all()
    assert names.profile["free_energy"].min() == 0 < names.profile["free_energy"].max()
    table = pd.read_csv("results/sweeps/scan/table.csv")
    assert sorted(set(table["gap"])) == [4.5, 5.5]


@page("proteins.md")
def own_proteins(printed, names):
    assert proteins.from_file("bar.yaml") == names.bar
    assert pc.load("chains").frame().select("dumbbell").sum() == 40 * 3
    total = names.energies.pop("total")
    assert sum(names.energies.values()) == pytest.approx(total)
    assert [last_step(name) for name in ("shell", "wrap", "squeeze")] == [20] * 3


@page("gpu.md")
def gpu(printed, names):
    assert [last_step(name) for name in ("torn", "tube1", "tube3")] == [30, 10, 10]
    assert np.ptp([pc.load(f"tube{seed}").thermo["pe"].iloc[-1] for seed in (1, 2, 3)]) > 0


@page("meshes.md")
def meshes(printed, names):
    assert json.JSONDecoder().raw_decode(printed)[0]["vertices"] == 162
    assert names.surfaces.geometry(names.surface).reduced_volume == pytest.approx(0.99, abs=0.01)
    assert len(names.system.triangles) == 320
    assert Path("my-run.pvd").read_text().count("<DataSet") == len(pc.load("my-run").frames)


@page("performance.md")
def performance(printed, names):
    cases = re.search(r'-m benchmarks (.*) --json "results.json"', printed)[1].split()
    folder = Path(__file__).parents[2] / "benchmarks" / "cases"
    assert len(cases) == 2
    assert all((folder / f"{case}.py").exists() for case in cases)


@page("pipeline.md")
def pipeline(printed, names):
    assert snakemakes_runs(printed) > 100
    assert planned_runs(printed)[-1] == 14


@page("replica-exchange.md")
def replica_exchange(printed, names):
    exchange = pc.load("ladder").exchange
    assert [run.thermo["step"].max() for run in exchange.runs] == [120] * 4
    assert (exchange.values[0], exchange.values[-1]) == pytest.approx((0.190, 0.202))
    assert len(json.loads(Path("flat/ladder.json").read_text())["values"]) == 24


@page("run-folders.md")
def run_folders(printed, names):
    old, new = pc.load("sheet").frames[1], pc.load("stiffer").frames[0]
    np.testing.assert_allclose(new.unwrapped, old.unwrapped, atol=1e-4)
    assert new.components[0].model.k_mb == 20 != old.components[0].model.k_mb


@page("sweeps.md")
def sweeps(printed, names):
    table = pd.read_csv("results/sweeps/scan/table.csv")
    links = table[table["quantity"] == "links"]
    assert len(links) == 2
    assert links["value"].between(35, 42).all()


@page("tethers.md")
def tethers(printed, names):
    assert len(names.table) == 10
    assert names.table["radius"].between(2, 8).all()


@page("tomograms.md")
def tomograms(printed, names):
    assert printed.count("barrel: 36 hubs") == 3
    assert "barrel" in Path("census.csv").read_text()


@page("pictures.md")
def pictures(printed, names):
    assert all(map(shows_something, ["cut.png", "start.png"]))
    assert all(Path(file).stat().st_size > 1e5 for file in ("bud.html", "bud/view.html"))


@page("units.md")
def units(printed, names):
    assert knobs("pit")["tension"] == pytest.approx(0.01 * 17**2 / 4.114, rel=1e-3)
    run = pc.load("pit")
    side = run.measure(names.side, units="lab")["side (nm)"]
    assert side.iloc[0] == pytest.approx(17 * run.frame(0).box[0])
    assert snakemakes_runs(printed) == 6


@page("models/assembly.md")
def assembly(printed, names):
    assert last_step("my-run") == 20
    designed = patchy.cage("truncated-icosahedron", shape="sixty.json")
    np.testing.assert_allclose(pc.load("my-cage").frame(0).unwrapped, designed.unwrapped, atol=1e-4)


@page("models/budding.md")
def budding(printed, names):
    assert Image.open("quick/movie.gif").n_frames == 3
    assert len(pc.load("paper").frame(0)) == 300 * 13 + 1156


@page("models/meshless.md")
def meshless(printed, names):
    assert np.bincount(pc.load("ring").frame(0).types).max() == 2400 - 400


@page("models/segmented.md")
def segmented(printed, names):
    assert names.pits.largest_coat(names.system).size == 24
    assert shows_something("results/demo/giani2017/fig07.png")
    fit = pd.read_csv("results/demo/giani2017/fig07.csv")
    assert np.interp(20e-9, fit["concentration"], fit["fitted"]) == pytest.approx(0.5, abs=0.03)


@page("models/subunit.md")
def subunit(printed, names):
    assert 3 < names.free.value < 50
    assert names.growth.lengths.shape == (2, 13)
    assert len(pc.load("seam").frame(0)) == 5 * 13 + 1


@page("models/triangulated.md")
def triangulated_membranes(printed, names):
    assert names.framed.surface.on_boundary.any()
    assert len(names.periodic.triangles) == 2 * len(names.periodic)
    assert surfaces.geometry(names.vesicle.surface).reduced_volume == pytest.approx(0.62, abs=0.03)
