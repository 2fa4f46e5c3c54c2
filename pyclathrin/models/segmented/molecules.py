"""Triskelia, adaptors and their clicks, gathered into a system."""

from dataclasses import replace

import numpy as np

from pyclathrin.core.arrays import Floats, Ints, nearest_image, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Natural, checked
from pyclathrin.model import Component
from pyclathrin.models.segmented import theory
from pyclathrin.models.segmented.lattices import Poses
from pyclathrin.models.segmented.proteins import (
    BETA1,
    BETA2,
    CLICK_BOND,
    CORE,
    HUB,
    LINKER_BOND,
    Proteins,
)
from pyclathrin.system import System

MOST_MOLECULES = 5_000_000
CLEARANCE = 2.0  # between the membrane and a dissolved hub or core, at the start
TAUT = 0.7  # of its length: the most that a linker is stretched at the start


def checked_count(name: str, value: int) -> int:
    if (count := checked(name, value, Natural)) > MOST_MOLECULES:
        raise InputError(f"{name} cannot be {value}: the most is {MOST_MOLECULES}.")
    return int(count)


class Molecules:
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

    def tether(self, patch: Poses, most: float = np.inf) -> None:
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
                if np.linalg.norm(span) > reach or len(self.on_hubs) >= most:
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
            return checked_count(
                name, round((concentration or 0) * volume) if given is None else given
            )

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
