"""Systems of triskelia and AP2. The parameters of each builder are those of `Proteins`."""

from dataclasses import replace
from typing import Annotated, Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.spatial.transform import Rotation

from pyclathrin import polyhedra
from pyclathrin.arrays import Floats, Ints, box_lengths, nearest_image, rows, unit_rows, wrap
from pyclathrin.errors import InputError
from pyclathrin.model import Component
from pyclathrin.models import triangulated
from pyclathrin.models.segmented import theory
from pyclathrin.models.segmented.lattices import Poses, cage_poses, cap_poses, patch_poses
from pyclathrin.models.segmented.proteins import (
    BETA1,
    BETA2,
    CLICK_BOND,
    CORE,
    HUB,
    LINKER_BOND,
    Proteins,
)
from pyclathrin.models.triangulated.kinds import SPRUNG
from pyclathrin.parameters import Count, Natural, Positive, checked
from pyclathrin.system import System

PositiveOrInfinite = Annotated[float, Field(gt=0)]

NAME = "proteins"
CLATHRIN_CONCENTRATION, ADAPTOR_CONCENTRATION = 1e-3, 1e-2
MOST_MOLECULES = 5_000_000
CLEARANCE = 2.0  # between the membrane and a dissolved hub or core, at the start
TAUT = 0.7  # of its length: the most that a linker is stretched at the start


def from_poses(
    hubs: ArrayLike, quaternions: ArrayLike, box: ArrayLike, *, name: str = NAME, **parameters: Any
) -> System:
    """Return triskelia with these hub positions (N, 3) and orientations (N, 4)."""
    centres = rows("hubs", hubs, 3)
    turns = unit_rows("quaternions", quaternions, 4, len(centres))
    component = Component(name, Proteins.parse(parameters, ["name"]))
    return System.at_rest(component, box_lengths(box), centres, turns, [HUB])


def bulk(
    triskelia: int = 60,
    adaptors: int = 0,
    box: ArrayLike = 20.0,
    *,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a solution at random. A chemostat, if there is one, acts in the whole box."""
    model = Proteins.parse({"slab": (0, 1), **parameters}, ["triskelia", "adaptors", "box", "seed"])
    counts = _count("triskelia", triskelia), _count("adaptors", adaptors)
    if not any(counts):
        raise InputError("triskelia and adaptors cannot both be 0.")
    molecules = _Molecules(Component(name, model), box_lengths(box), seed)
    molecules.dissolve(*counts, low=0, high=molecules.box[2])
    return molecules.system()


def cage(
    kind: str | int | nx.Graph = "truncated-icosahedron",
    *,
    box: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a cage, by name, size or graph, with its segments as close as they can lie."""
    model = Proteins.parse(parameters, ["kind", "box", "name"])
    hubs, turns = cage_poses(polyhedra.cage_of(kind), model.shape)
    lengths = box_lengths(np.ceil(2 * np.abs(hubs).max() + 8) if box is None else box)
    quaternions = turns.as_quat(scalar_first=True)
    return from_poses(hubs + lengths / 2, quaternions, lengths, name=name, **parameters)


def membrane(
    nodes: int = 1188,
    *,
    triskelia: int | None = None,
    adaptors: int | None = None,
    height: float = 20.0,
    k_kappa: float = 10.0,
    adsorbed: bool = False,
    interior: bool = False,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a flat membrane in a solution; above it is the cell's interior.

    A species whose number is not given has a chemostat, by default at the paper's concentration.
    With `adsorbed`, adaptors start on the membrane as the Langmuir isotherm has it. With
    `interior`, all molecules start above the membrane.
    """
    molecules = _beside_sheet(nodes, triskelia, adaptors, height, k_kappa, seed, name, parameters)
    return molecules.filled(triskelia, adaptors, adsorbed, interior)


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
    k_kappa: float = 10.0,
    seed: int = 1,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return `membrane` with a patch of hexagons on its inner face, tethered where AP2 reaches.

    The patch has this `radius` of curvature. With a `cage` it is the top of that instead, with its
    pentagons. The membrane starts flat. The numbers of `triskelia` and `adaptors` are those
    besides the patch and its tethers.
    """
    molecules = _beside_sheet(nodes, triskelia, adaptors, height, k_kappa, seed, name, parameters)
    shape, box = molecules.model.shape, molecules.box
    size = checked("size", size, Count)
    if cage is None:
        hubs, turns = patch_poses(size, checked("radius", radius, PositiveOrInfinite), shape)
    else:
        hubs, turns = cap_poses(size, cage, shape)
    if inverted:
        over = Rotation.from_rotvec([np.pi, 0, 0])
        hubs, turns = over.apply(hubs), over * turns
    points = Poses(hubs, turns).points(shape.sites)
    if (width := np.ptp(points[..., :2], axis=(0, 1)).max()) > box[0]:
        raise InputError(
            f"A cap of {size} is {width:.3g} wide, but {nodes} nodes make a box of {box[0]:.3g}."
        )
    patch = Poses(hubs + box / 2 + [0, 0, molecules.model.x_f - points[..., 2].min()], turns)
    molecules.hubs.extend(patch.hubs)
    molecules.quaternions.extend(turns.as_quat(scalar_first=True))
    molecules.tether(patch)
    return molecules.filled(triskelia, adaptors, adsorbed=True, interior=False)


def lattice(size: int = 24, **arguments: Any) -> System:
    """Return `cap` with a flat honeycomb, which is at rest at a `pucker` of 90 degrees."""
    return cap(size, radius=np.inf, **arguments)


def _count(name: str, value: int) -> int:
    if (count := checked(name, value, Natural)) > MOST_MOLECULES:
        raise InputError(f"{name} cannot be {value}: the most is {MOST_MOLECULES}.")
    return int(count)


def _beside_sheet(
    nodes: int,
    triskelia: int | None,
    adaptors: int | None,
    height: float,
    k_kappa: float,
    seed: int,
    name: str,
    parameters: dict[str, Any],
) -> "_Molecules":
    reservoirs = {
        "clathrin_concentration": CLATHRIN_CONCENTRATION if triskelia is None else None,
        "adaptor_concentration": ADAPTOR_CONCENTRATION if adaptors is None else None,
    }
    own_arguments = ["nodes", "triskelia", "adaptors", "height", "k_kappa", "seed"]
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
    sheet = triangulated.sheet(
        nodes, height=height, bending="laplacian", bending_modulus=k_kappa, **frozen
    )
    return _Molecules(Component(name, model), sheet.box, seed, sheet)


class _Molecules:
    """Collects triskelia, adaptors and their clicks."""

    def __init__(
        self, component: Component, box: Floats, seed: int, sheet: System | None = None
    ) -> None:
        assert isinstance(component.model, Proteins)
        self.component, self.model, self.box, self.sheet = component, component.model, box, sheet
        self.random = np.random.default_rng(checked("seed", seed, Natural))
        self.hubs: list[Floats] = []
        self.quaternions: list[Floats] = []
        self.adaptors: list[Floats] = []  # three beads each
        self.on_nodes: dict[int, int] = {}  # node -> adaptor
        self.on_hubs: list[tuple[int, int, int]] = []  # adaptor, bead, triskelion

    def dissolve(self, triskelia: int, adaptors: int, low: float, high: float) -> None:
        def places(count: int) -> Floats:
            return self.random.uniform([0, 0, low], [*self.box[:2], high], (count, 3))

        self.hubs.extend(places(triskelia))
        turns = self.random.normal(size=(triskelia, 4))
        self.quaternions.extend(turns / np.linalg.norm(turns, axis=1, keepdims=True))
        self.adaptors.extend(places(adaptors)[:, None] + self._coils(adaptors))

    def _coils(self, count: int) -> Floats:
        """Return the beads of adaptors from their cores, with linkers of about the usual length."""
        model = self.model
        spans = self.random.normal(size=(count, 2, 3))
        lengths = np.minimum(np.sqrt(3 / np.array([model.k01, model.k12])), [model.l01, model.l12])
        spans *= TAUT * lengths[:, None] / np.linalg.norm(spans, axis=2, keepdims=True)
        return np.concatenate([np.zeros((count, 1, 3)), spans.cumsum(axis=1)], axis=1)

    def _vacant_nodes(self) -> Ints:
        assert self.sheet is not None
        return np.setdiff1d(np.arange(len(self.sheet)), list(self.on_nodes))

    def _stand(self, node: int, beta1: Floats, beta2: Floats) -> None:
        """Add an adaptor on a node, with its other beads at these offsets from it."""
        assert self.sheet is not None
        self.on_nodes[node] = len(self.adaptors)
        self.adaptors.append(self.sheet.positions[node] + np.array([np.zeros(3), beta1, beta2]))

    def tether(self, patch: Poses) -> None:
        """Tie each toe to the nearest vacant node, or each ankle if toes do not bind."""
        assert self.sheet is not None
        model = self.model
        by_toes = model.beta1 != "off"
        if not by_toes and not model.beta2:
            return
        reach = TAUT * (model.l01 + (0 if by_toes else model.l12))
        sites = (model.shape.toes if by_toes else model.shape.ankles)[: model.clicking_legs]
        up = np.array([0, 0, model.x_f])
        for triskelion, own_sites in enumerate(patch.points(sites)):
            for site in own_sites:
                vacant = self._vacant_nodes()
                spans = nearest_image(site - self.sheet.positions[vacant], self.box)
                nearest = np.linalg.norm(spans, axis=1).argmin()
                span = spans[nearest]
                slack = np.clip(np.linalg.norm(span) - 2 * model.x_f, 0, 0.8 * model.rho_ca)
                span = span * (1 - slack / np.linalg.norm(span))
                if np.linalg.norm(span) > reach:
                    continue
                self.on_hubs.append((len(self.adaptors), 1 if by_toes else 2, triskelion))
                if by_toes:
                    self._stand(int(vacant[nearest]), span, span + up)
                else:
                    between = span * model.l01 / (model.l01 + model.l12)
                    self._stand(int(vacant[nearest]), np.maximum(between, [-9, -9, up[2]]), span)

    def _adsorb(self, available: int | None, interior: bool) -> int:
        """Stand adaptors on nodes, from the reservoir or of those `available`. Return how many."""
        model, vacant = self.model, self.random.permutation(self._vacant_nodes())
        trials = np.arange(len(vacant))
        dissolved = (
            model.adaptor_concentration or 0
            if available is None
            else np.maximum(available - trials - 0.5, 0) / self.box.prod()
        )
        share = theory.wall_factor(model) if model.eps_m else 1.0
        covered = len(vacant) * theory.langmuir(model.eps_am, dissolved, share, model.rho_am)
        bound = int(np.sum(covered > trials + 0.5))
        for k, node in enumerate(vacant[:bound].tolist()):
            up = np.array([0, 0, min(1.5 * model.x_f, TAUT * model.l01)])
            up *= 1 if interior or k % 2 else -1
            self._stand(node, up, 2 * up)
        return bound

    def filled(
        self, triskelia: int | None, adaptors: int | None, adsorbed: bool, interior: bool
    ) -> System:
        """Add the solution, in these numbers or else at the reservoir's concentration."""
        model, volume, height = self.model, float(self.box.prod()), float(self.box[2])

        def number(name: str, given: int | None, concentration: float | None) -> int:
            return _count(name, round((concentration or 0) * volume) if given is None else given)

        free = number("adaptors", adaptors, model.adaptor_concentration)
        if adsorbed:
            bound = self._adsorb(adaptors, interior)
            free -= 0 if adaptors is None else bound
        top = height - 1e-9 if interior else 1.5 * height - CLEARANCE
        count = number("triskelia", triskelia, model.clathrin_concentration)
        self.dissolve(count, free, height / 2 + CLEARANCE, top)
        return self.system()

    def system(self) -> System:
        hubs, count = len(self.hubs), len(self.adaptors)
        beads = hubs + np.arange(3 * count).reshape(count, 3)
        positions, images = wrap(
            np.vstack([np.empty((0, 3)), *self.hubs, *self.adaptors]), self.box
        )
        clicks = [(beads[adaptor, bead], hub) for adaptor, bead, hub in self.on_hubs]
        bonds = [*beads[:, :2], *beads[:, 1:], *clicks]
        own = System(
            box=self.box,
            components=(self.component,),
            types=np.array([HUB] * hubs + [CORE, BETA1, BETA2] * count, dtype=np.int64),
            molecules=np.concatenate([np.arange(hubs), hubs + np.repeat(np.arange(count), 3)]),
            positions=positions,
            images=images,
            quaternions=np.array(self.quaternions + [np.eye(4)[0]] * 3 * count).reshape(-1, 4),
            velocities=np.zeros_like(positions),
            angular_momenta=np.zeros_like(positions),
            bonds=np.array(bonds, dtype=np.int64).reshape(-1, 2),
            bond_types=np.repeat([LINKER_BOND, CLICK_BOND], [2 * count, len(clicks)]),
        )
        if self.sheet is None:
            return own
        both = self.sheet + own
        cores = [(len(self.sheet) + beads[a, 0], node) for node, a in self.on_nodes.items()]
        return replace(
            both,
            bonds=np.vstack([both.bonds, np.array(cores, dtype=np.int64).reshape(-1, 2)]),
            bond_types=np.concatenate([both.bond_types, np.full(len(cores), CLICK_BOND)]),
        )
