"""What Jupyter shows of a system or a run."""

import base64
import io
from html import escape

import numpy as np

from pyclathrin.core.errors import InputError
from pyclathrin.runs.run import Run
from pyclathrin.system import System
from pyclathrin.view.pictures import render

MOST_DRAWN = 30_000  # particles; more would keep the notebook waiting
PIXELS = 280


def html(shown: System | Run) -> str:
    """Return a picture beside a table of the components and, for a run, its last thermo row."""
    return system_html(shown) if isinstance(shown, System) else run_html(shown)


def system_html(system: System, rows: dict[str, str] | None = None) -> str:
    rows = dict(rows or {}) | {
        "particles": str(len(system)),
        "box": " × ".join(f"{side:.4g}" for side in system.box),
    }
    for component in system.components:
        count = len(np.unique(system.molecules[system.select(component.name)]))
        simple = {k: v for k, v in component.model if isinstance(v, int | float | str)}
        settings = ", ".join(f"{name} = {value}" for name, value in simple.items())
        rows[component.name] = f"{count} molecules; {settings}"
    side_by_side = "display:flex;gap:1em;align-items:center"
    return f'<div style="{side_by_side}">{_picture(system)}{_table(rows)}</div>'


def run_html(run: Run) -> str:
    rows = {"run": str(run.path)}
    try:
        last = run.thermo.iloc[-1]
        rows["last row"] = ", ".join(f"{name} = {value:.6g}" for name, value in last.items())
    except (InputError, IndexError) as error:
        rows["thermo"] = str(error) if isinstance(error, InputError) else "no rows"
    try:
        rows["frames"] = str(len(run.frames))
        return system_html(run.frames[-1], rows)
    except InputError:
        return _table(rows)


def _table(rows: dict[str, str]) -> str:
    cells = (
        f'<tr><th>{escape(name)}</th><td style="text-align:left">{escape(text)}</td></tr>'
        for name, text in rows.items()
    )
    # The class keeps MathJax from reading a name with dollar signs.
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'


def _picture(system: System) -> str:
    if not 0 < len(system) <= MOST_DRAWN:
        return ""
    data = io.BytesIO()
    render(system, pixels=PIXELS, samples=9).save(data, "png")
    encoded = base64.b64encode(data.getvalue()).decode()
    return f'<img alt="The particles" src="data:image/png;base64,{encoded}">'
