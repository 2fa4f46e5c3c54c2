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
    """Return a row for each cluster of two or more hubs, the largest first."""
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
    """Return a row for each kind of closed cage in a `cage_table`, and one for the open ones.

    Clusters without a face are left out. Intervals are at 95%; errors are one standard error.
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
