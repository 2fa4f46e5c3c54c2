"""Systems of triskelia and AP2. The parameters of each builder are those of `Proteins`."""

from typing import Annotated, Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import box_lengths, rows, unit_rows
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Positive, checked, takes_quantities
from pyclathrin.model import Component
from pyclathrin.models import triangulated
from pyclathrin.models.segmented.lattices import (
    Poses,
    cage_poses,
    cap_poses,
    patch_poses,
    seed_poses,
)
from pyclathrin.models.segmented.molecules import CLEARANCE, Molecules, checked_count
from pyclathrin.models.segmented.proteins import (
    HUB,
    Proteins,
)
from pyclathrin.models.triangulated.kinds import SPRUNG
from pyclathrin.system import System

PositiveOrInfinite = Annotated[float, Field(gt=0)]

NAME = "proteins"
CLATHRIN_CONCENTRATION, ADAPTOR_CONCENTRATION = 1e-3, 1e-2
K_KAPPA = 10.0


@takes_quantities(Proteins, hubs="sigma", box="sigma")
def from_poses(
    hubs: ArrayLike, quaternions: ArrayLike, box: ArrayLike, *, name: str = NAME, **parameters: Any
) -> System:
    """Return triskelia at given positions and orientations, without adaptors.

    Parameters
    ----------
    hubs
        The positions of the hubs, with shape (N, 3), in σ.
    quaternions
        The orientations as quaternions (w, x, y, z), with shape (N, 4). They are scaled to unit
        length. The body z axis points out of a cage.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        One particle for each triskelion.

    Examples
    --------
    >>> segmented.from_poses([[5, 5, 5], [6, 5, 5]], [[1, 0, 0, 0], [0, 0, 0, 1]], box=10)
    <System of 2 particles (proteins: 2) in a box of 10 x 10 x 10>
    """
    centres = rows("hubs", hubs, 3)
    turns = unit_rows("quaternions", quaternions, 4, len(centres))
    component = Component(name, Proteins.parse(parameters, ["name"]))
    return System.at_rest(component, box_lengths(box), centres, turns, [HUB])


@takes_quantities(Proteins, box="sigma")
def bulk(
    triskelia: int = 60,
    adaptors: int = 0,
    box: ArrayLike = 20.0,
    *,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a solution of triskelia and adaptors at random, without a membrane.

    Parameters
    ----------
    triskelia
        The number of triskelia.
    adaptors
        The number of adaptors.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    seed
        The seed of the random placement.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters. Here `slab` is (0,
        1) by default, so a chemostat acts in the whole box.

    Returns
    -------
    System
        One particle for each triskelion, then three for each adaptor.

    Examples
    --------
    >>> segmented.bulk(triskelia=10, adaptors=5, box=12)
    <System of 25 particles (proteins: 15) in a box of 12 x 12 x 12>
    """
    model = Proteins.parse({"slab": (0, 1), **parameters}, ["triskelia", "adaptors", "box", "seed"])
    counts = checked_count("triskelia", triskelia), checked_count("adaptors", adaptors)
    if not any(counts):
        raise InputError("triskelia and adaptors cannot both be 0.")
    molecules = Molecules(Component(name, model), box_lengths(box), seed)
    molecules.dissolve(*counts, low=0, high=molecules.box[2])
    return molecules.system()


@takes_quantities(Proteins, box="sigma")
def cage(
    kind: str | int | nx.Graph = "truncated-icosahedron",
    *,
    box: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a closed cage, with its segments as close as they can lie.

    Parameters
    ----------
    kind
        The cage: "mini-coat", "barrel", "tennis-ball", "truncated-icosahedron", an even number of
        hubs, or any cubic, planar, 3-connected networkx graph.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the cage.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The cage in the middle of the box, with one particle for each triskelion.

    Examples
    --------
    >>> hubs, links = segmented.cage("mini-coat").coats()[0]
    >>> len(hubs), len(links)
    (28, 42)
    """
    model = Proteins.parse(parameters, ["kind", "box", "name"])
    hubs, turns = cage_poses(polyhedra.cage_of(kind), model.shape)
    lengths = box_lengths(np.ceil(2 * np.abs(hubs).max() + 8) if box is None else box)
    quaternions = turns.as_quat(scalar_first=True)
    return from_poses(hubs + lengths / 2, quaternions, lengths, name=name, **parameters)


@takes_quantities(
    Proteins, height="sigma", k_kappa="kT", bending_rigidity="kT", tension="kT/sigma^2"
)
def membrane(
    nodes: int = 1188,
    *,
    triskelia: int | None = None,
    adaptors: int | None = None,
    height: float = 20.0,
    k_kappa: float = K_KAPPA,
    bending_rigidity: float | None = None,
    tension: float = 0.0,
    adsorbed: bool = False,
    interior: bool = False,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a flat, periodic membrane in a solution of triskelia and adaptors.

    The cell's interior is above the membrane.

    Parameters
    ----------
    nodes
        About how many nodes the membrane has.
    triskelia
        The number of triskelia. Without it they have a chemostat, at a `clathrin_concentration` of
        0.001/σ³ by default, as in the paper.
    adaptors
        The number of adaptors. Without it they have a chemostat, at an `adaptor_concentration` of
        0.01/σ³ by default, as in the paper.
    height
        The height of the box in σ, at least 4.
    k_kappa
        The paper's bending modulus of the membrane, in kT.
    bending_rigidity
        The calibrated bending rigidity in kT, instead of `k_kappa`.
    tension
        The tension of the membrane, in kT/σ².
    adsorbed
        Whether adaptors start on the membrane, as many as the Langmuir isotherm gives.
    interior
        Whether all molecules start above the membrane.
    seed
        The seed of the random placement.
    name
        The name of the proteins' component. That of the membrane is "mesh".
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The nodes of the membrane, then the triskelia, then the adaptors.

    Examples
    --------
    >>> system = segmented.membrane(120, triskelia=2, adaptors=4)
    >>> int(system.select("mesh").sum()), int(system.select("proteins").sum())
    (120, 14)
    """
    elastic = _elastic(k_kappa, bending_rigidity, tension)
    molecules = _beside_sheet(nodes, triskelia, adaptors, height, elastic, seed, name, parameters)
    return molecules.filled(triskelia, adaptors, adsorbed, interior)


@takes_quantities(
    Proteins,
    radius="sigma",
    height="sigma",
    k_kappa="kT",
    bending_rigidity="kT",
    tension="kT/sigma^2",
)
def cap(
    size: int = 24,
    *,
    radius: float = 15.0,
    cage: str | int | nx.Graph | None = None,
    inverted: bool = False,
    nodes: int = 1188,
    triskelia: int | None = None,
    adaptors: int | None = None,
    height: float = 20.0,
    k_kappa: float = K_KAPPA,
    bending_rigidity: float | None = None,
    tension: float = 0.0,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a `membrane` with a curved patch of coat on its inner face.

    The membrane starts flat. Adaptors tether the patch to it wherever they reach.

    Parameters
    ----------
    size
        The number of triskelia in the patch.
    radius
        The radius of curvature of a patch of hexagons, in σ.
    cage
        A cage, as for `segmented.cage`. The patch is then the top of that cage, with its pentagons,
        and `radius` is not used.
    inverted
        Whether to turn the patch upside down.
    nodes
        About how many nodes the membrane has.
    triskelia
        The number of triskelia besides those of the patch. Without it they have a chemostat, at a
        `clathrin_concentration` of 0.001/σ³ by default, as in the paper.
    adaptors
        The number of adaptors besides those that tether the patch. Without it they have a
        chemostat, at an `adaptor_concentration` of 0.01/σ³ by default, as in the paper.
    height
        The height of the box in σ, at least 4.
    k_kappa
        The paper's bending modulus of the membrane, in kT.
    bending_rigidity
        The calibrated bending rigidity in kT, instead of `k_kappa`.
    tension
        The tension of the membrane, in kT/σ².
    seed
        The seed of the random placement.
    name
        The name of the proteins' component. That of the membrane is "mesh".
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The nodes of the membrane, then the triskelia, then the adaptors.

    Examples
    --------
    >>> pit = segmented.cap(6, nodes=300, triskelia=0, adaptors=0)
    >>> hubs, links = pit.coats()[0]
    >>> len(hubs), len(links)
    (6, 6)
    """
    elastic = _elastic(k_kappa, bending_rigidity, tension)
    molecules = _beside_sheet(nodes, triskelia, adaptors, height, elastic, seed, name, parameters)
    shape = molecules.model.shape
    size = checked("size", size, Count)
    if cage is None:
        hubs, turns = patch_poses(size, checked("radius", radius, PositiveOrInfinite), shape)
    else:
        hubs, turns = cap_poses(size, cage, shape)
    if inverted:
        over = Rotation.from_rotvec([np.pi, 0, 0])
        hubs, turns = over.apply(hubs), over * turns
    _lay_down(molecules, Poses(hubs, turns))
    return molecules.filled(triskelia, adaptors, adsorbed=True, interior=False)


@takes_quantities(Proteins, height="sigma")
def seed_coat(
    nodes: int = 1188,
    *,
    tethers: int = 20,
    height: float = 20.0,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return the paper's seed of a coat on a flat membrane, with nothing in solution.

    The seed has 24 triskelia, which close a pentagon and four hexagons.

    Parameters
    ----------
    nodes
        About how many nodes the membrane has.
    tethers
        The number of adaptors. Those that reach no toe stand on the membrane.
    height
        The height of the box in σ, at least 4.
    seed
        The seed of the random placement.
    name
        The name of the proteins' component. That of the membrane is "mesh".
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The nodes of the membrane, then the triskelia, then the adaptors.

    Examples
    --------
    >>> hubs, links = segmented.seed_coat(700).coats()[0]
    >>> len(hubs), len(links)
    (24, 28)
    """
    count = checked_count("tethers", tethers)
    elastic = _elastic(K_KAPPA, None, 0.0)
    molecules = _beside_sheet(nodes, 0, 0, height, elastic, seed, name, parameters)
    _lay_down(molecules, seed_poses(molecules.model.shape), count)
    return molecules.filled(0, count - len(molecules.adaptors), adsorbed=True, interior=True)


@lists_parameters(Proteins)
def lattice(size: int = 24, **arguments: Any) -> System:
    """Return a `cap` whose patch is a flat honeycomb.

    The honeycomb is at rest at a `pucker` of 90 degrees.

    Parameters
    ----------
    size
        The number of triskelia in the patch.
    **arguments
        Any argument of `cap` but `radius`, and any of the model's parameters, which are listed
        under Other Parameters.

    Returns
    -------
    System
        The nodes of the membrane, then the triskelia, then the adaptors.

    Examples
    --------
    >>> flat = segmented.lattice(6, nodes=300, triskelia=0, adaptors=0, pucker=90)
    >>> hubs, links = flat.coats()[0]
    >>> len(links), round(float(np.ptp(flat.positions[hubs, 2])), 3)
    (6, 0.0)
    """
    return cap(size, radius=np.inf, **arguments)


def _lay_down(molecules: Molecules, patch: Poses, most_tethers: float = np.inf) -> None:
    assert molecules.sheet is not None
    box, points = molecules.box, patch.points(molecules.model.shape.sites)
    if (width := np.ptp(points[..., :2], axis=(0, 1)).max()) > box[0]:
        raise InputError(
            f"A cap of {len(points)} is {width:.3g} wide, but {len(molecules.sheet)} nodes make a "
            f"box of {box[0]:.3g}."
        )
    hubs = patch.hubs + box / 2 + [0, 0, molecules.model.x_f - points[..., 2].min()]
    molecules.hubs.extend(hubs)
    molecules.quaternions.extend(patch.turns.as_quat(scalar_first=True))
    molecules.tether(Poses(hubs, patch.turns), most_tethers)


def _elastic(k_kappa: float, bending_rigidity: float | None, tension: float) -> dict[str, Any]:
    if bending_rigidity is None:
        return {"bending_modulus": k_kappa, "tension": tension}
    if k_kappa != K_KAPPA:
        raise InputError("Give bending_rigidity or k_kappa, not both.")
    return {"bending_rigidity": bending_rigidity, "tension": tension}


def _beside_sheet(
    nodes: int,
    triskelia: int | None,
    adaptors: int | None,
    height: float,
    elastic: dict[str, Any],
    seed: int,
    name: str,
    parameters: dict[str, Any],
) -> Molecules:
    reservoirs = {
        "clathrin_concentration": CLATHRIN_CONCENTRATION if triskelia is None else None,
        "adaptor_concentration": ADAPTOR_CONCENTRATION if adaptors is None else None,
    }
    own_arguments = ["nodes", "triskelia", "adaptors", "height", "seed"]
    own_arguments += ["k_kappa", "bending_rigidity", "tension"]
    model = Proteins.parse(reservoirs | parameters, own_arguments)
    if checked("height", height, Positive) < 2 * CLEARANCE:
        raise InputError(f"height cannot be {height}: it must be at least {2 * CLEARANCE:g}.")
    has_chemostat = (model.clathrin_concentration, model.adaptor_concentration) != (None, None)
    if has_chemostat and model.slab[0] <= 0.5 <= model.slab[1]:
        raise InputError(
            f"slab cannot be {model.slab}: the chemostat would cut the membrane, which lies at "
            "0.5 of the box's height."
        )
    frozen: dict[str, Any] = (
        {} if model.node_diffusion else {"flip_every": 0, "area": 2 * nodes * SPRUNG.triangle}
    )
    sheet = triangulated.sheet(nodes, height=height, bending="laplacian", **elastic, **frozen)
    return Molecules(Component(name, model), sheet.box, seed, sheet)
