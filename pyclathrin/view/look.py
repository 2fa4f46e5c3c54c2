"""A system as a drawing: coats as lattices and membranes as surfaces, or everything as beads."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, NamedTuple

import networkx as nx
import numpy as np
from matplotlib.colors import is_color_like, to_hex
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import NonNegative, Parameters
from pyclathrin.system import System
from pyclathrin.view import limbs, membranes, placement, snapshot, style, subunits
from pyclathrin.view.drawing import Drawing, Skin, Solid

FACES = {3: "triangle", 4: "square", 5: "pentagon", 6: "hexagon", 7: "heptagon"}
# Pentagons are much darker than hexagons, so that they can be counted in grey too.
COLOURS = {
    "triangle": style.PURPLE,
    "square": style.PURPLE,
    "pentagon": "#C8360F",
    "hexagon": "#F6E3A1",
    "heptagon": style.BLUE,
    "strut": "#6B4A1B",
    "surface": "#A9C6DE",
    "free": "#DDDAD2",
}
STRUT, HUB = 0.075, 0.12  # radii, in links
SEE_THROUGH = 0.45
Mask = NDArray[np.bool_]


def _listed(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value


class Look(Parameters):
    """What is drawn, and how. `render` explains the fields."""

    style: Literal["lattice", "beads"] = "lattice"
    free: Literal["faded", "hidden", "shown"] | None = None
    opacity: Annotated[float, Field(gt=0, le=1)] | None = None
    colours: Mapping[str, Any] = {}
    select: Annotated[list[str] | Callable[[Any], Any] | None, BeforeValidator(_listed)] = None
    near: NonNegative | None = None


class _Coats(NamedTuple):
    """Finding the links is the slow part of a drawing, so these are found once."""

    hubs: Ints
    lattices: list[nx.Graph]
    components: list[str]  # the names of those that are clathrin

    @classmethod
    def of(cls, system: System) -> "_Coats":
        hubs = np.concatenate([np.empty(0, dtype=int), *(own for own, _ in system.coats())])
        names = [
            c.name
            for c in system.components
            if c.model.drawn_as_lattice
            and (c.model.changes_topology or system.select(c.name)[hubs].any())
        ]
        others = [
            k for c in system.components if c.name not in names for k in system.types_of(c.name)
        ]
        plain = set(system.molecules[np.isin(system.types, others)].tolist())
        return cls(
            hubs, [own for own in placement.lattices(system) if plain.isdisjoint(own)], names
        )


def drawing_of(system: System, look: Look, point: Floats, meshless_beads: bool = False) -> Drawing:
    """Return the drawing of `system`, with `point` in the middle of its box."""
    if subunits.shows(system):
        return subunits.drawing_of(system)
    shown = _selected(system, look)
    system = placement.centred(system, point)
    colours, named = _colours(system, look.colours)
    drawing, coats = Drawing(), _Coats.of(system)
    if look.near is not None:
        near = snapshot.near_mesh(system, look.near)[1]
        for cluster in coats.lattices:  # stays whole if any of it is near
            members = np.isin(system.molecules, list(cluster))
            near[members] = near[members].any()
        shown &= near
    others = sum(not component.model.is_membrane for component in system.components)
    opacity = look.opacity or (SEE_THROUGH if others > len(coats.components) else 1.0)
    skin = Skin(named["surface"], opacity, smooth=look.style == "lattice")
    covered = _add_coats(drawing, system, coats, look, shown, named)
    covered |= _add_membranes(drawing, system, look, shown, skin, meshless_beads)
    _add_beads(drawing, system, system.unwrapped, shown & ~covered, colours)
    return drawing


def _selected(system: System, look: Look) -> Mask:
    if look.select is None:
        return np.ones(len(system), dtype=bool)
    if callable(look.select):
        mask = np.asarray(look.select(system))
        if mask.shape != (len(system),) or mask.dtype != bool:
            raise InputError("select must give True or False for each particle of a frame.")
        return mask.copy()
    parts = _parts(system)
    if strays := [name for name in look.select if name not in parts]:
        raise unknown("component or type", strays[0], parts)
    return np.isin(system.types, [kind for name in look.select for kind in parts[name]])


def _parts(system: System) -> dict[str, list[int]]:
    components = {c.name: list(system.types_of(c.name)) for c in system.components}
    return components | {label: [kind] for kind, label in enumerate(system.type_labels)}


def _colours(system: System, given: Mapping[str, Any]) -> tuple[list[str], dict[str, str]]:
    """Return the colour of each type of particle, and those of the lattice and the surface."""
    of_types, parts, named = snapshot.type_colours(system), _parts(system), dict(COLOURS)
    for name, colour in given.items():
        if name not in parts and name not in named:
            raise unknown("thing to colour", name, [*parts, *named])
        if not is_color_like(colour):
            raise InputError(f"{colour!r} is no colour. Give a name, or a code such as '#D55E00'.")
        for kind in parts.get(name, []):
            of_types[kind] = to_hex(colour)
        if name in named:
            named[name] = to_hex(colour)
        elif any(c.name == name and c.model.is_membrane for c in system.components):
            named["surface"] = to_hex(colour)
    return of_types, named


def _add_coats(
    drawing: Drawing,
    system: System,
    coats: _Coats,
    look: Look,
    shown: Mask,
    colours: Mapping[str, str],
) -> Mask:
    """Draw the lattices, and fade the free molecules of their models. Return what that covers."""
    hubs, clusters, names = coats
    if not names or not (len(hubs) or system.coats()):
        return np.zeros(len(system), dtype=bool)
    positions = system.unwrapped
    hub_of = {int(system.molecules[k]): k for k in hubs[shown[hubs]].tolist()}
    as_lattice = look.style == "lattice"
    for cluster in clusters if as_lattice else ():
        part = cluster.subgraph(hub_of)
        _add_lattice(drawing, part, {m: positions[hub_of[m]] for m in part}, system.box, colours)
    proteins = np.any([system.select(name) for name in names], axis=0)
    in_lattice = np.isin(system.molecules, [m for cluster in clusters for m in cluster])
    holding = system.molecules[system.clicks[in_lattice[system.clicks].any(axis=1)]]
    free = proteins & ~in_lattice & ~np.isin(system.molecules, holding)
    fades = as_lattice and (clusters or system.in_membrane.any())
    treatment = look.free or ("faded" if fades else "shown")
    if treatment == "faded":
        _add_faded(drawing, system, positions, free & shown, colours["free"])
    return np.asarray((in_lattice & as_lattice) | (free & (treatment != "shown")))


def _add_lattice(
    drawing: Drawing,
    graph: nx.Graph,
    at: dict[int, Floats],
    box: Floats,
    colours: Mapping[str, str],
) -> None:
    # A lattice that closes through the box has links that cannot be drawn.
    short = nx.Graph((a, b) for a, b in graph.edges if (abs(at[a] - at[b]) < box / 2).all())
    if not len(ends := np.array([(at[a], at[b]) for a, b in short.edges])):
        return
    link = float(f"{np.median(np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)):.1g}")
    drawing.add_sticks(Solid(colours["strut"], STRUT * link), ends)
    drawing.add_balls(Solid(colours["strut"], HUB * link), np.array(list(at.values())))
    for ring in nx.chordless_cycles(nx.k_core(short, 2), max(FACES)):
        corners, sides = np.array([at[hub] for hub in ring]), np.arange(len(ring))
        fan = np.column_stack([sides, np.roll(sides, -1), np.full(len(ring), len(ring))])
        vertices = np.vstack([corners, corners.mean(axis=0)])
        drawing.add_surface(Skin(colours[FACES[len(ring)]]), vertices, fan)


def _add_faded(drawing: Drawing, system: System, positions: Floats, own: Mask, colour: str) -> None:
    """Each molecule is a thin skeleton."""
    radius = 0.1 * float(system.diameters.max(where=own, initial=0))
    ends = [(s.start, s.end) for s in limbs.sticks(system, positions) if own[s.particle]]
    if not system.changes_topology:  # whose bonds are among the sticks already
        ends += positions[system.bonds[own[system.bonds].all(axis=1)]].tolist()
    drawing.add_sticks(Solid(colour, radius), np.array(ends))


def _add_membranes(
    drawing: Drawing,
    system: System,
    look: Look,
    shown: Mask,
    skin: Skin,
    meshless_beads: bool,
) -> Mask:
    """Draw the surfaces. Return the particles that they stand for: those of each first type."""
    covered, positions = np.zeros(len(system), dtype=bool), system.unwrapped
    for component in (c for c in system.components if c.model.is_membrane):
        own = system.select(component.name) & shown
        triangles = system.triangles[system.select(component.name)[system.triangles[:, 0]]]
        if len(triangles):
            whole = (np.ptp(positions[triangles], axis=1) < system.box / 2).all(axis=1)
            triangles = triangles[whole & own[triangles].all(axis=1)]
            if look.style == "lattice" and len(triangles):
                positions = membranes.smoothed_mesh(positions, triangles)
            drawing.add_surface(skin, positions, triangles)
        elif look.style == "beads" or meshless_beads or not own.any():
            continue
        else:
            diameter = float(system.diameters[own].min())
            found = membranes.surface_through(positions[own], system.directors[own], diameter)
            drawing.add_surface(skin, *found)
            if not len(found[1]):
                continue
        if look.style == "lattice":
            covered |= system.types == system.types_of(component.name)[0]
    return covered


def _add_beads(
    drawing: Drawing, system: System, positions: Floats, own: Mask, colours: list[str]
) -> None:
    in_mesh = np.isin(system.types, system.types[system.triangles[:, 0]])
    firsts = [system.types_of(c.name)[0] for c in system.components]
    for number, kind in enumerate(system.particle_types):
        these = own & (system.types == number)
        is_vertex = number in firsts and in_mesh[these].any()
        size = kind.diameter * (snapshot.VERTEX_SIZE if is_vertex else 1)
        drawing.add_balls(Solid(colours[number], size / 2), positions[these])
    grouped: dict[Solid, list[tuple[Floats, Floats]]] = {}
    for k, start, end, radius, colour in limbs.sticks(system, positions) if own.any() else ():
        if own[k]:
            grouped.setdefault(Solid(colour, float(radius)), []).append((start, end))
    for solid, ends in grouped.items():
        drawing.add_sticks(solid, np.array(ends))
