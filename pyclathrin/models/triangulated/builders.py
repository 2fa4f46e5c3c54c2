"""Triangulated membranes. The parameters of each builder are those of `Membrane`."""

import math
import os
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats, box_lengths, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Finite, Positive, checked, takes_quantities
from pyclathrin.model import Component
from pyclathrin.models.triangulated import frame
from pyclathrin.models.triangulated.kinds import WALLED
from pyclathrin.models.triangulated.lattices import lattice, shape_for
from pyclathrin.models.triangulated.membrane import Membrane
from pyclathrin.surface import Surface, fit_edges, shapes
from pyclathrin.surface.smoothing import without_voxel_steps
from pyclathrin.system import System

NAME = "mesh"
FEWEST_VERTICES, MOST_VERTICES = 12, 20_000_000
MARGIN = 10.0  # of empty space on each side, in edges
TALLEST_DOME = 10  # in sides of the box
VIOLENT = 2.0  # kT for each vertex in the area or volume term; more tears a start apart

VesicleStart = Literal["oblate", "prolate"]


@takes_quantities(Membrane, area="sigma^2", height="sigma", dome="sigma")
def sheet(
    n: int = 1156,
    *,
    area: float | None = None,
    height: float | None = None,
    dome: float = 0.0,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a square sheet that is periodic along x and y.

    A barostat holds it at `tension`, unless `area` fixes the area of the box.

    Parameters
    ----------
    n
        The number of vertices. The sheet has as near to that number as a lattice can.
    area
        The area of the box across x and y, in σ².
    height
        The height of the box, in σ. By default it is the side of the sheet plus 20 edges.
    dome
        The height in σ of a dome in the middle, which is half as wide as the box and is meshed as
        evenly as the rest. It cannot be given with `area`.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters. Here `boundary` is
        "barostat" by default, unless `area` is given.

    Returns
    -------
    System
        The sheet at half the height of the box, with its normals pointing up.

    Examples
    --------
    >>> sheet = triangulated.sheet(120, bending_rigidity=20, tension=0.1)
    >>> len(sheet), len(sheet.triangles)
    (120, 240)
    """
    boundary = "barostat" if area is None else "fixed"
    model = _model({"boundary": boundary, **parameters}, "n", "area", "height", "dome")
    places, triangles = lattice(*shape_for(_size(n)), periodic=True)
    network = model.kind.network
    rest_area = len(triangles) * network.triangle
    side = math.sqrt(rest_area if area is None else checked("area", area, Positive))
    height = side + 2 * MARGIN * network.edge if height is None else height
    box = np.array([side, side, checked("height", height, Positive)])
    vertices = np.column_stack([places, np.full(len(places), 0.5)]) * box
    if not checked("dome", dome, Finite):
        return _system(Surface(vertices, triangles, box), model, name)
    if area is not None:
        raise InputError("A dome takes its area from the box, so area cannot be given with it.")
    if abs(dome) > TALLEST_DOME * side:
        raise InputError(f"dome cannot be {dome}: this sheet allows {TALLEST_DOME * side:.0f}.")
    radii = np.minimum(np.linalg.norm(places - 0.5, axis=1) * 4, 1)
    vertices[:, 2] += dome * np.cos(np.pi / 2 * radii) ** 2
    return _system(_evened(Surface(vertices, triangles, box), model), model, name)


@takes_quantities(Membrane, box="sigma")
def framed_sheet(
    n: int = 1156, *, box: ArrayLike | None = None, name: str = NAME, **parameters: Any
) -> System:
    """Return a flat sheet whose border a square frame holds, as in Matthews and Likos (2013).

    Parameters
    ----------
    n
        About how many vertices it has.
    box
        The three lengths of the periodic box in σ, or one length for a cube. It must be square in x
        and y. By default it is a cube in the paper's proportion: 45 σ for 1156 vertices.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters. Here `boundary` is
        "frame" by default.

    Returns
    -------
    System
        The sheet in the middle of the box.

    Examples
    --------
    >>> triangulated.framed_sheet(1156).box.tolist()
    [45.0, 45.0, 45.0]
    """
    model = _model({"boundary": "frame", **parameters}, "n", "box")
    places, triangles = lattice(*shape_for(_size(n)), periodic=False)
    network = model.kind.network
    side = math.sqrt(len(triangles) * network.triangle)
    lengths = box_lengths(
        max(round(45 / 34 * math.sqrt(len(places)) * network.edge), math.ceil(side + 4))
        if box is None
        else box
    )
    if lengths[0] != lengths[1] or lengths[0] < side + 2 * frame.REACH:
        raise InputError(
            f"box cannot be {lengths.tolist()}: it must be square in x and y, and at least "
            f"{side + 2 * frame.REACH:.3g} wide to hold the frame."
        )
    vertices = lengths / 2 + side * np.column_stack([places - 0.5, np.zeros(len(places))])
    return _system(Surface(vertices, triangles, lengths), model, name)


@takes_quantities(Membrane, length="sigma")
def tube(
    n: int = 2000, length: float | None = None, *, name: str = NAME, **parameters: Any
) -> System:
    """Return a tube that is periodic along z. Its radius follows from `n` and `length`.

    Parameters
    ----------
    n
        About how many vertices it has.
    length
        The length of the tube and of the box along z, in σ. By default it is 5 radii.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The tube, with its normals pointing outward.

    Examples
    --------
    >>> tube = triangulated.tube(200, length=10)
    >>> tube.surface.euler, float(tube.box[2])
    (0, 10.0)
    """
    model = _model(parameters, "n", "length")
    network = model.kind.network
    area = 2 * _size(n) * network.triangle
    length = (
        math.sqrt(2.5 * area / math.pi) if length is None else checked("length", length, Positive)
    )
    columns, rows = shape_for(n, area / length**2)
    if columns < 6:
        raise InputError(f"A tube of length {length:g} needs more than {n} vertices.")
    places, triangles = lattice(columns, rows, periodic=True)
    angles, heights = 2 * np.pi * places[:, 0], length * places[:, 1]
    radius = len(triangles) * network.triangle / length / (2 * columns * math.sin(np.pi / columns))
    width = 2 * (radius + MARGIN * network.edge)
    ring = width / 2 + radius * np.column_stack([np.cos(angles), np.sin(angles)])
    box = np.array([width, width, length])
    return _system(Surface(np.column_stack([ring, heights]), triangles, box), model, name)


@takes_quantities(Membrane, box="sigma")
def vesicle(
    n: int = 2562,
    *,
    start: VesicleStart = "oblate",
    box: ArrayLike | None = None,
    types: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a sphere, or with a `reduced_volume` the spheroid that has that volume.

    Parameters
    ----------
    n
        The number of vertices.
    start
        Whether the spheroid is "oblate" (flattened) or "prolate" (drawn out).
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the membrane.
    types
        The type of each vertex, with shape (n,), as an index into `curvatures`. By default all have
        the first type.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The vesicle at its rest area, in the middle of the box.

    Examples
    --------
    >>> vesicle = triangulated.vesicle(162, bending="helfrich", bending_rigidity=20)
    >>> len(vesicle.triangles), round(vesicle.surface.area, 1)
    (320, 138.6)
    """
    model = _model(parameters, "n", "start", "box", "types")
    oblate = checked("start", start, VesicleStart) == "oblate"
    surface = _spheroid(_size(n), model.reduced_volume, oblate)
    return _system(_boxed(_at_rest_size(surface, model), model, box), model, name, types)


@takes_quantities(Membrane, box="sigma")
def torus(
    n: int = 2000,
    ratio: float = math.sqrt(2),
    *,
    box: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a torus round the z axis.

    Parameters
    ----------
    n
        The number of vertices.
    ratio
        The radius of the ring over the radius of its tube, which must exceed 1. The default, √2,
        gives the Clifford torus.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the membrane.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The torus at its rest area, in the middle of the box.

    Examples
    --------
    >>> torus = triangulated.torus(200, ratio=2)
    >>> len(torus), torus.surface.euler
    (200, 0)
    """
    model = _model(parameters, "n", "ratio", "box")
    surface = _at_rest_size(shapes.torus(_size(n), ratio), model)
    return _system(_boxed(surface, model, box), model, name)


@takes_quantities(Membrane, box="sigma")
def from_mesh(
    source: str | os.PathLike[str] | Surface,
    *,
    n: int | None = None,
    box: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a membrane in the shape of a mesh, scaled and evened out to suit the tethers.

    The steps of a mesh from a segmentation are smoothed.

    Parameters
    ----------
    source
        A mesh file or a `Surface`. Its unit of length does not matter.
    n
        The number of vertices. By default the mesh keeps its own number.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the membrane. A mesh that closes through a box of its own takes no other.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The membrane at its rest area.

    Examples
    --------
    >>> shape = triangulated.vesicle(162).surface
    >>> len(triangulated.from_mesh(shape, n=100))
    100
    """
    from pyclathrin.io.mesh_files import as_surface, naming

    model = _model(parameters, "n", "box")
    surface = without_voxel_steps(as_surface(source))
    with naming(source):
        return _system(_boxed(_evened(surface, model, n), model, box), model, name)


def _model(parameters: dict[str, Any], *own_arguments: str) -> Membrane:
    return Membrane.parse(parameters, ["name", *own_arguments])


def _size(n: int) -> int:
    if not FEWEST_VERTICES <= (count := checked("n", n, Count)) <= MOST_VERTICES:
        raise InputError(f"n cannot be {n}: it must be from {FEWEST_VERTICES} to {MOST_VERTICES}.")
    return int(count)


def _spheroid(n: int, reduced_volume: float | None, oblate: bool) -> Surface:
    from scipy.optimize import brentq

    def excess(surface: Surface, stretch: float = 1.0) -> float:
        stretched = surface.moved(surface.vertices * [1, 1, stretch])
        sphere = stretched.area**1.5 / math.sqrt(36 * math.pi)
        return float((stretched.volume or 0) / sphere - (reduced_volume or 1))

    round_one = shapes.spheroid(n)
    if excess(round_one) <= 0:
        return round_one
    extreme = shapes.FLATTEST if oblate else shapes.LONGEST
    if excess(round_one, extreme) > 0:
        least = excess(round_one, extreme) + (reduced_volume or 1)
        raise InputError(
            f"reduced_volume cannot be {reduced_volume}: this start goes down to {least:.2f}. "
            "Ramp it lower in the deck."
        )
    aspect = brentq(lambda stretch: excess(round_one, stretch), extreme, 1)
    surface = shapes.spheroid(n, aspect)
    # The evenly meshed spheroid has slightly another volume than the squeezed sphere.
    stretch = min(np.linspace(0.97, 1.03, 121), key=lambda factor: abs(excess(surface, factor)))
    return surface.moved(surface.vertices * [1, 1, stretch])


def _evened(surface: Surface, model: Membrane, n: int | None = None) -> Surface:
    edge, shortest, longest = model.kind.network[:3]
    fitted = _at_rest_size(fit_edges(surface, edge, shortest, longest, n), model)
    if fitted.edge_lengths.max() <= _start_range(model)[1]:
        return fitted
    # Uneven triangles have less area than their edges suggest, so the rest size stretches them.
    stretch = fitted.edge_lengths.mean() / edge
    return _at_rest_size(fit_edges(surface, edge, shortest, longest / stretch, n), model)


def _at_rest_size(surface: Surface, model: Membrane) -> Surface:
    scale = math.sqrt(len(surface.triangles) * model.kind.network.triangle / surface.area)
    box = None if surface.box is None else scale * surface.box
    return Surface(scale * surface.vertices, surface.triangles, box)


def _boxed(surface: Surface, model: Membrane, box: ArrayLike | None) -> Surface:
    """Centre a surface in `box`, or in one with room round it. Periods stay as they are."""
    whole, periodic = surface.whole_vertices, np.array(surface.periodic_axes)
    low, high = whole.min(axis=0), whole.max(axis=0)
    edge = model.kind.network.edge
    roomy = np.full(3, 1.25 * (high - low)[~periodic].max(initial=0) + 2 * MARGIN * edge)
    lengths = roomy if box is None else box_lengths(box)
    if surface.box is not None:
        if box is not None and periodic.any():
            raise InputError("box cannot be given for a mesh that closes through a box of its own.")
        lengths = np.where(periodic, surface.box, lengths)
    if ((lengths < high - low + edge) & ~periodic).any():
        raise InputError(
            f"box cannot be {lengths.tolist()}: the membrane is "
            f"{' x '.join(f'{size:.3g}' for size in high - low)} in size."
        )
    return Surface(whole + (lengths - low - high) / 2 * ~periodic, surface.triangles, lengths)


def _system(surface: Surface, model: Membrane, name: str, types: ArrayLike | None = None) -> System:
    _check_start(surface, model)
    count = len(surface.vertices)
    box = np.array(surface.box)
    positions, images = wrap(surface.vertices, box)
    unturned: Floats = np.tile([1.0, 0.0, 0.0, 0.0], (count, 1))
    system = System.at_rest(Component(name, model), box, positions, unturned, types=[0])
    return replace(
        system,
        types=system.types if types is None else _vertex_types(types, count, model),
        molecules=np.array(surface.piece_of_vertex, dtype=np.int64),
        images=images,
        angles=np.array(surface.triangles),
        angle_types=np.zeros(len(surface.triangles), dtype=np.int64),
    )


def _vertex_types(types: ArrayLike, count: int, model: Membrane) -> Any:
    given = np.asarray(types)
    if given.shape != (count,) or not np.isin(given, range(len(model.curvatures))).all():
        raise InputError(
            f"types must have one index for each of the {count} vertices, from 0 to "
            f"{len(model.curvatures) - 1}: there is a type for each of `curvatures`."
        )
    return given.astype(np.int64)


def _start_range(model: Membrane) -> tuple[float, float]:
    network = model.kind.network
    slack = 0.04 * network.edge if network == WALLED else 0.1 * network.edge
    return network.shortest - slack, network.longest + slack


def _check_start(surface: Surface, model: Membrane) -> None:
    lengths, (low, high) = surface.edge_lengths, _start_range(model)
    if lengths.min() < low or lengths.max() > high:
        raise InputError(
            f"The edges would be {lengths.min():.3g} to {lengths.max():.3g} long, but a start "
            f"needs {low:.3g} to {high:.3g}. Change the size or the number of vertices."
        )
    if (model.reduced_volume or model.pressure) and surface.volume is None:
        raise InputError("reduced_volume and pressure need a closed surface or a periodic tube.")
    if model.boundary == "barostat" and not all(surface.periodic_axes[:2]):
        raise InputError("boundary='barostat' needs a sheet that is periodic in x and y.")
    if model.boundary == "frame" and not len(surface.boundary_edges):
        raise InputError("boundary='frame' needs a sheet with a border.")
    piece_of_triangle = surface.piece_of_vertex[surface.triangles[:, 0]]
    for piece in np.unique(piece_of_triangle):
        used, corners = np.unique(
            surface.triangles[piece_of_triangle == piece], return_inverse=True
        )
        _check_size(Surface(surface.vertices[used], corners.reshape(-1, 3), surface.box), model)


def _check_size(surface: Surface, model: Membrane) -> None:
    """Each piece of a mesh has an area and a volume of its own."""
    rest_area = len(surface.triangles) * model.kind.network.triangle
    most = VIOLENT * len(surface.vertices)
    if model.area_spring * (surface.area - rest_area) ** 2 > most:
        raise InputError(
            f"The area {surface.area:.5g} is too far from its rest value, {rest_area:.5g}, to "
            "start from. Lower area_stiffness."
        )
    if model.reduced_volume and surface.volume is not None:
        sphere = rest_area**1.5 / math.sqrt(36 * math.pi)
        if model.volume_stiffness * (surface.volume - model.reduced_volume * sphere) ** 2 > most:
            raise InputError(
                f"reduced_volume cannot be {model.reduced_volume}: this shape has "
                f"{surface.volume / sphere:.4f}. Start there and ramp it in the deck, or lower "
                "volume_stiffness."
            )
