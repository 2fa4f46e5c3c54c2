"""Synthetic picks of known cages, to try the analysis on. They are not measurements."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import networkx as nx
import numpy as np
from pydantic import Field
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Natural, NonNegative, Positive, checked

if TYPE_CHECKING:
    import pandas as pd

EDGE_NM = 18.5


def synthetic_picks(
    cages: Sequence[str | nx.Graph],
    *,
    seed: int,
    noise: float = 2.0,
    missing: int = 0,
    strays: int = 0,
    gap: float = 60.0,
    per_tomogram: int = 10,
) -> "pd.DataFrame":
    """Make noisy picks of known cages, on which to try the analysis of tomograms.

    Each cage has links of 18.5 nm on average, and a random orientation.

    Parameters
    ----------
    cages
        The name or the graph of each cage.
    seed
        The seed of the random numbers.
    noise
        The standard deviation of each coordinate, in nm.
    missing
        The number of hubs that are left out of each cage.
    strays
        The number of false picks in the box round each cage.
    gap
        The distance in nm, from hub to hub, between a cage and those before it in its tomogram.
    per_tomogram
        The number of cages in each tomogram.

    Returns
    -------
    DataFrame
        A row for each pick, with the name of its `tomogram`, its position `x_nm`, `y_nm` and
        `z_nm`, and its `cage`, which is an index into `cages`, or −1 for a false pick.

    Examples
    --------
    >>> picked = cages.synthetic_picks(["barrel", "mini-coat"], seed=1, missing=2, strays=3)
    >>> picked.groupby("cage").size().to_dict()
    {-1: 6, 0: 34, 1: 26}
    """
    random = np.random.default_rng(checked("seed", seed, Natural))
    noise, gap = checked("noise", noise, NonNegative), checked("gap", gap, Positive)
    missing, strays = checked("missing", missing, Natural), checked("strays", strays, Natural)
    per_tomogram = checked("per_tomogram", per_tomogram, Annotated[int, Field(gt=0)])
    if isinstance(cages, str) or not len(cages):
        raise InputError("cages must be a list of names or graphs, with at least one.")
    shapes = {cage: _shape(cage) for cage in set(cages)}
    if missing >= (smallest := min(map(len, shapes.values()))):
        raise InputError(f"missing must be below {smallest}, the hubs of the smallest cage.")
    records = []
    for number, cage in enumerate(cages):
        tomogram, place = divmod(number, per_tomogram)
        hubs = Rotation.from_quat(random.normal(size=4)).apply(shapes[cage])
        if place == 0:
            placed = hubs
        else:
            hubs = _beside(hubs, placed, gap, random.normal(size=3))
            placed = np.vstack([placed, hubs])
        seen = random.permutation(hubs + random.normal(0, noise, hubs.shape))[missing:]
        box = hubs.min(axis=0) - EDGE_NM, hubs.max(axis=0) + EDGE_NM
        for label, points in ((number, seen), (-1, random.uniform(*box, (strays, 3)))):
            records += [(f"synthetic-{tomogram + 1}", *point, label) for point in points]
    import pandas as pd

    return pd.DataFrame(records, columns=["tomogram", "x_nm", "y_nm", "z_nm", "cage"])


def _shape(cage: str | nx.Graph) -> Floats:
    rotation = polyhedra.cage_of(cage)
    shape = polyhedra.rough_shape(rotation)
    edge = float(np.linalg.norm(shape[rotation] - shape[:, None], axis=2).mean())
    return shape * EDGE_NM / edge


def _beside(hubs: Floats, placed: Floats, gap: float, direction: Floats) -> Floats:
    """Bring a centred cage in from afar until its nearest hub is `gap` from the others."""
    direction, tree = direction / np.linalg.norm(direction), KDTree(placed)
    hubs = hubs + direction * (np.max(placed @ direction) - np.min(hubs @ direction) + gap)
    while (room := tree.query(hubs)[0].min() - gap) > 0.01 * gap:
        hubs = hubs - room * direction
    return hubs
