"""What Figs. 6 to 10 measure in a budding run."""

from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.system import Frame
from pyclathrin.view.snapshot import near_mesh

NEAR = 4.0  # a triskelion is on the membrane if its hub is this close to a vertex, as in the paper
BUD_SIZE, BUD_ANGLE = 20, 90.0
FLAT = 30.0  # degrees; a coat that closes less is a sheet
BUD = f"a coat of {BUD_SIZE} or more that closes beyond {BUD_ANGLE:g}°"


def is_bud(size: float, closing_angle: float) -> bool:
    return size >= BUD_SIZE and closing_angle > BUD_ANGLE


class Coat(NamedTuple):
    """A cluster with at least half of its triskelia on the membrane."""

    members: frozenset[int] = frozenset()
    closing_angle: float = 0.0  # in degrees: 0 if flat, 90 for a hemisphere, 180 if closed
    roughness: float = np.nan  # the hubs' scatter about a sphere, over its radius
    gaps: int = 0  # rings of more than seven hubs, the rim aside

    @property
    def size(self) -> int:
        return len(self.members)

    @property
    def is_bud(self) -> bool:
        return is_bud(self.size, self.closing_angle)

    @property
    def is_sheet(self) -> bool:
        return self.size >= BUD_SIZE and self.closing_angle < FLAT

    def __str__(self) -> str:
        return f"{self.size} triskelia, {self.closing_angle:.0f}°"


def coats_of(frame: Frame) -> list[Coat]:
    """Return the coats, the largest first, and then two empty ones."""
    bound = set(frame.molecules[near_mesh(frame, NEAR)[1]].tolist())
    clusters = (c for c in cages.clusters(frame) if 2 * len(bound & set(c)) >= len(c))
    return [*(_coat(frame, cluster) for cluster in clusters), Coat(), Coat()]


@cache
def _last_coats(folder: str) -> list[Coat]:
    return coats_of(load(folder).frame())


def last_coats(spec: RunSpec) -> list[Coat]:
    return _last_coats(str(spec.folder))


def history(spec: RunSpec) -> pd.DataFrame:
    """Return the thermo rows from when the attractions come on, which is time zero.

    `rise` is r_frame less its mean over the second half of the relaxation.
    """
    thermo, start = load(spec.folder).thermo, spec.knobs["relax_steps"]
    relaxed = thermo[thermo["step"].between(start / 2, start)]
    later = thermo[thermo["step"] >= start]
    return later.assign(
        time=later["time"] - later["time"].iloc[0],
        rise=later["r_frame"] - relaxed["r_frame"].mean(),
    ).reset_index(drop=True)


def _coat(frame: Frame, cluster: nx.Graph) -> Coat:
    positions = frame.unwrapped
    beads = np.array([positions[frame.molecules == molecule] for molecule in cluster])
    axes = beads[:, 0] - beads.mean(axis=1)
    # Over a spherical cap of half-angle a, the mean normal has the length (1 + cos a) / 2.
    order = np.linalg.norm((axes / np.linalg.norm(axes, axis=1, keepdims=True)).mean(axis=0))
    rings = cluster.number_of_edges() - len(cluster) + 1
    faces = cages.classify(cluster).faces
    return Coat(
        frozenset(cluster),
        float(np.degrees(np.arccos(min(2 * order - 1, 1)))),
        _roughness(cluster),
        max(0, rings - sum(count for sides, count in faces.items() if sides <= 7)),
    )


def _roughness(cluster: nx.Graph) -> float:
    hubs = np.array([position for _, position in cluster.nodes(data="position")])
    if len(hubs) <= 4:
        return np.nan
    fit = np.linalg.lstsq(np.column_stack([2 * hubs, np.ones(len(hubs))]), (hubs**2).sum(axis=1))[0]
    radii = np.linalg.norm(hubs - fit[:3], axis=1)
    return float(radii.std() / radii.mean())
