"""Tables of cages that are the same for tomograms and simulations, so that they can be compared."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from scipy.special import betaincinv

from pyclathrin.measure.cages.graphs import CURVATURE, FACE_NAMES, clusters, flat, survey
from pyclathrin.measure.columns import with_units
from pyclathrin.system import System

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 2  # 1 lacks the columns of CURVATURE
CONFIDENCE = 0.95
MEANS = ("edge_length", "pucker", "asphericity")
COLUMNS = (
    *("tomogram", "cluster", "name", "closed", "ambiguous", "could_be", "size"),
    *(*FACE_NAMES.values(), "larger_faces", "symmetry_order", "chiral", "key"),
    *("edge_length", "edge_spread", "pucker", "asphericity", "x", "y", "z"),
    *CURVATURE,
)


@with_units(
    edge_length="sigma",
    edge_spread="sigma",
    x="sigma",
    y="sigma",
    z="sigma",
    radius="sigma",
    pucker="degrees",
    closing_angle="degrees",
)
def cage_table(source: System | nx.Graph) -> pd.DataFrame:
    """Describe each cluster of two or more hubs, in one table for simulations and tomograms.

    Parameters
    ----------
    source
        A system with triskelia, or a graph whose hubs each have a "position". Lengths in the result
        are in σ, or in the unit of those positions.

    Returns
    -------
    DataFrame
        A row for each cluster, the largest first. It has the columns of `census`, and these:

        - `tomogram`, `x`, `y` and `z`, which say where its centre is;
        - `ambiguous`, whether a link was left out because it is in doubt;
        - `could_be`, for an open cage, the names or keys of the closed ones that could hold it;
        - `radius`, and `closing_angle` in degrees, of the spherical cap that fits its hubs;
        - `cage_size`, the number of hubs of a closed cage with this curvature, and `cage_size_low`
          and `cage_size_high`, the ends of its 95% interval.

        The radius, the angle and the sizes are NaN for fewer than 12 hubs, and where they would be
        infinite because a plane fits.

    Examples
    --------
    >>> picked = cages.synthetic_picks(["barrel"], seed=1, noise=0.5, missing=1)
    >>> table = cages.cage_table(cages.graph_from_picks(picked[["x_nm", "y_nm", "z_nm"]]))
    >>> table[["size", "closed", "could_be"]]
       size  closed could_be
    0    35   False   barrel
    """
    return from_records([survey(part) for part in clusters(source) if len(part) > 1])


def from_records(records: list[dict[str, Any]]) -> pd.DataFrame:
    import pandas as pd

    rows = [
        flat(record)
        | dict(zip("xyz", record["centre"], strict=True))
        | {"cluster": number, "could_be": " ".join(record["could_be"])}
        for number, record in enumerate(records)
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(MEANS + CURVATURE, float))


def tally(table: pd.DataFrame) -> pd.DataFrame:
    """Count the kinds of cage in a table of clusters.

    Parameters
    ----------
    table
        The result of `cage_table`. Clusters without a face are left out.

    Returns
    -------
    DataFrame
        A row for each kind of closed cage, the most common first, and one for all open clusters.
        The columns are:

        - `kind`, the cage's name or key, or "open";
        - `count`, the number of such clusters, and `ambiguous`, how many of them are in doubt;
        - `open_candidates`, the number of open cages that could be of this kind;
        - `fraction`, the share of all clusters, with `low` and `high`, the ends of its 95%
          interval;
        - `edge_length` (in the table's unit), `pucker` (in degrees) and `asphericity`, which are
          means over the clusters. Each has a standard error, such as `pucker_error`.

    Examples
    --------
    >>> picked = cages.synthetic_picks(["barrel", "mini-coat", "barrel"], seed=1, noise=1.0)
    >>> table = cages.cage_table(cages.graph_from_picks(picked[["x_nm", "y_nm", "z_nm"]]))
    >>> cages.tally(table)[["kind", "count", "fraction"]].round(2)
            kind  count  fraction
    0     barrel      2      0.67
    1  mini-coat      1      0.33
    """
    import pandas as pd

    table = table[table[[*FACE_NAMES.values(), "larger_faces"]].sum(axis=1) > 0]
    names = table["name"].where(table["name"].notna(), table["key"])
    kinds = names.where(table["closed"].astype(bool), "open")
    tomograms = pd.factorize(table["tomogram"].fillna(""))[0]
    could_be = [set(text.split()) for text in table["could_be"].fillna("")]
    rows = []
    for kind in sorted(set(kinds), key=lambda kind: (kind == "open", -sum(kinds == kind), kind)):
        own = (kinds == kind).to_numpy()
        row = [kind, own.sum(), table["ambiguous"][own].sum(), sum(kind in c for c in could_be)]
        row += [own.mean(), *_interval(own, tomograms)]
        for name in MEANS:
            row += [table[name][own].mean(), table[name][own].sem()]
        rows.append(row)
    counts = ["kind", "count", "ambiguous", "open_candidates", "fraction", "low", "high"]
    return pd.DataFrame(rows, columns=counts + [n + e for n in MEANS for e in ("", "_error")])


def _interval(hits: Any, tomograms: Any) -> tuple[float, float]:
    """Clopper and Pearson's, for fewer cages if those of one tomogram are alike."""
    share, count = hits.mean(), float(len(hits))
    excess = np.bincount(tomograms, hits - share)
    if len(excess) > 1 and excess.any():
        variance = len(excess) / (len(excess) - 1) * np.sum(excess**2) / count**2
        count = min(count, share * (1 - share) / variance)
    tail, yes, no = (1 - CONFIDENCE) / 2, share * count, (1 - share) * count
    return (
        float(betaincinv(yes, no + 1, tail)) if yes else 0.0,
        float(betaincinv(yes + 1, no, 1 - tail)) if no else 1.0,
    )
