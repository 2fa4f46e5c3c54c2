"""The graph of hubs in whichever kind of file a user names."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from pyclathrin.core.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

    from pyclathrin.core.arrays import Floats
    from pyclathrin.io.picks import Picks
    from pyclathrin.system import System

CLATHRIN_NM = (13.0, 26.0)  # hub to hub, within a factor of √2: a wrong binning falls outside
_USUAL_NM = 18.5
EXACT = 0.06  # links that scatter by less than this fraction need no inference


def read_hubs(
    file: Path,
    frame: int,
    cutoff: float | None,
    pixel_size: float | None = None,
    columns: str | None = None,
    volume: str | None = None,
) -> nx.Graph:
    """Return the links, and as the graph's "unit" nm, model, unknown or doubtful."""
    from pyclathrin.core.parameters import Positive, checked
    from pyclathrin.io.picks import READERS, read_picks
    from pyclathrin.io.xyz import has_header, read_xyz
    from pyclathrin.measure.cages import hub_graph

    scale = 1.0 if pixel_size is None else checked("--pixel-size", pixel_size, Positive) / 10
    is_table = bool(columns or volume) or file.suffix.lower() in (".star", *READERS)
    if not is_table and (system := _system(file, frame)) is not None:
        if cutoff is not None:
            raise InputError("--cutoff is for XYZ files: simulated links follow from their energy.")
        graph = hub_graph(system)
        for _, hub in graph.nodes(data=True):
            hub["position"] = scale * hub["position"]
        graph.graph["unit"] = "model" if pixel_size is None else "nm"
        return graph
    picks = None
    if is_table or has_header(file):
        names, sides = (text.split(",") if text else None for text in (columns, volume))
        picks = read_picks(file, pixel_size, columns=names, volume=sides)  # type: ignore[arg-type]
    frames = [picks.positions] if picks else [scale * points for points in read_xyz(file)]
    unit = picks.unit if picks else "unknown" if pixel_size is None else "nm"
    if not -len(frames) <= frame < len(frames):
        raise InputError(f"{file}: has no frame {frame}, only 0 to {len(frames) - 1}.")
    try:
        graph = _linked(frames[frame], picks, cutoff, _USUAL_NM if unit == "nm" else None)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    is_bare_xyz = picks is None and pixel_size is None
    graph.graph["unit"] = unit if is_bare_xyz else _checked_unit(file, graph, unit)
    return graph


def _system(file: Path, frame: int) -> System | None:
    from pyclathrin.io.text import read_text
    from pyclathrin.model import Component
    from pyclathrin.run_folder import layout
    from pyclathrin.run_folder.folder import RunFolder
    from pyclathrin.system import read_system

    in_run = (file.parent / layout.METADATA).exists()
    if file.is_dir() or (in_run and file.name == layout.TRAJECTORY):
        from pyclathrin.runs.load import load

        return load(file if file.is_dir() else file.parent).frame(frame)
    if "xlo xhi" not in " ".join(read_text(file)[:5000].split()):
        return None
    if in_run:
        return read_system(file, RunFolder.open(file.parent).components)
    from pyclathrin.models.patchy import Triskelia

    return read_system(file, (Component("triskelia", Triskelia()),))


def _linked(
    points: Floats, picks: Picks | None, cutoff: float | None, usual_link: float | None
) -> nx.Graph:
    from pyclathrin.measure.cages import graph_from_picks, graph_from_points
    from pyclathrin.measure.cages.geometry import edge_lengths

    if picks is not None:
        if cutoff is not None:
            raise InputError("--cutoff is for XYZ files: the links of other picks are inferred.")
        return graph_from_picks(points, picks.tomograms, picks.orientations, usual_link=usual_link)
    with warnings.catch_warnings(record=True) as crowding:
        graph = graph_from_points(points, cutoff)
    lengths = edge_lengths(graph)
    if cutoff is None and (not len(lengths) or lengths.std() > EXACT * lengths.mean()):
        return graph_from_picks(points, usual_link=usual_link)
    for warning in crowding:
        warnings.warn(warning.message, stacklevel=2)
    return graph


def _checked_unit(file: Path, graph: nx.Graph, unit: str) -> str:
    from pyclathrin.measure.cages.geometry import edge_lengths

    lengths = edge_lengths(graph)
    link = float(lengths.mean()) if len(lengths) else graph.graph.get("link_length")
    if link is None or (unit == "nm" and CLATHRIN_NM[0] < link < CLATHRIN_NM[1]):
        return unit
    if unit == "nm":
        problem = (
            f"the unit is doubtful: hubs are {link:.3g} nm apart, but about {_USUAL_NM} nm in "
            "clathrin. Check the unit, the binning and --pixel-size, which is in Å"
        )
    else:
        problem = (
            f"the unit is unknown, and hubs are {link:.3g} of it apart. Give --pixel-size in Å; "
            f"{10 * _USUAL_NM / link:.3g} would make that clathrin's {_USUAL_NM} nm"
        )
    warnings.warn(f"{file}: {problem}.", stacklevel=2)
    return "doubtful" if unit == "nm" else unit
