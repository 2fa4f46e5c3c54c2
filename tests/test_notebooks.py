from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted(Path(__file__).parents[1].glob("notebooks/*.ipynb"))


@pytest.mark.validation  # `make docs` runs them too, but does not look at what they show
def test_each_notebook_runs_and_shows_a_picture(tmp_path, monkeypatch):
    """They take turns in one kernel, emptied in between, as starting it takes most of the time."""
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    assert len(NOTEBOOKS) >= 6
    notebooks = {file.name: nbformat.read(file, 4).cells for file in NOTEBOOKS}
    joined = nbformat.v4.new_notebook()
    for cells in notebooks.values():
        assert not any(cell.get("outputs") for cell in cells)
        joined.cells += [*cells, nbformat.v4.new_code_cell("%reset -f")]
    NotebookClient(joined, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    for name, cells in notebooks.items():
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        assert any("<img" in output.get("data", {}).get("text/html", "") for output in outputs), (
            name
        )
        assert not any("Traceback" in output.get("text", "") for output in outputs), name
