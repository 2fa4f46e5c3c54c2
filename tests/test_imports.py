"""Imports follow the layers that pyproject.toml lists; see docs/architecture.md."""

import re
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import grimp
import networkx as nx

ROOT = Path(__file__).parents[1]


def test_the_contracts_of_import_linter_hold():
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_file_is_in_an_import_circle():
    """The contracts compare siblings, so they miss a circle through a package's own __init__."""
    found = grimp.build_graph("pyclathrin", cache_dir=None)
    graph = nx.DiGraph(
        {name: found.find_modules_directly_imported_by(name) for name in found.modules}
    )
    assert graph.has_edge("pyclathrin.system", "pyclathrin.core.particles")
    assert [files for files in nx.strongly_connected_components(graph) if len(files) > 1] == []


def test_no_paper_imports_another():
    """Its figures would not be drawn again when that one's scripts change."""
    found = grimp.build_graph("analysis", cache_dir=None)
    papers = [f"analysis.{plan.parent.name}" for plan in ROOT.glob("analysis/*/plan.py")]
    assert len(papers) >= 5
    assert [p for p in permutations(papers, 2) if found.chain_exists(*p, as_packages=True)] == []


def test_at_most_five_modules_lie_loose():
    assert len(list((ROOT / "pyclathrin").glob("*.py"))) <= 5


def test_the_package_knows_no_figure():
    for file in (ROOT / "pyclathrin").rglob("*.py"):
        assert not re.search(r"\bfigS?\d|\bFigs?\. S?\d", file.read_text()), file


def test_kernels_include_nothing_of_lammps():
    files = [file for file in (ROOT / "lammps_src" / "kernels").rglob("*") if file.is_file()]
    assert files
    for file in files:
        for header in re.findall(r'#include ("[^"]+"|<mpi.h>)', file.read_text()):
            assert header.startswith('"kernels/'), file


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, pyclathrin.cli; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "scipy", "matplotlib", "networkx", "pydantic", "lammps"}
