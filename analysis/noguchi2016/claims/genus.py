"""What the claims on Figs. 7 to 9 share: the ends of the runs, and the trends of their genus."""

from collections.abc import Iterable, Iterator

import pandas as pd

from analysis.noguchi2016.plan import (
    EDGE_TENSIONS,
    LONG_RUN,
    N_LARGE,
    SAMPLES,
    TAU,
    Noguchi2016,
    Quench,
)
from analysis.tables import exact, padded, where
from pyclathrin.measure.statistics import Estimate, mean_of_points, mean_of_values
from pyclathrin.pipeline.caveats import at_smaller_scale, calibrated, resting_on
from pyclathrin.pipeline.claims import Claim, Verdict, close_to, given, positive_in_all

TOLERANCE = 2
HIGH_GENUS = 5  # half of the value at which the paper's saturates
DRIFT = 1  # handle: the most by which the mean genus may change in the second half of steady runs
CHOSE_THE_CURVATURE = Quench(1, 4.0, 6.0)  # the one sample that we saw before we settled on it


def net_genus(ends: pd.DataFrame) -> pd.Series:
    """Return the handles, with halves kept; as in the paper, each fission counts as -1."""
    return 1 - (ends["euler"] + ends["open_edges"]) / 2


def has_torn(ends: pd.DataFrame) -> pd.Series:
    """Return whether each vesicle is other than a closed sphere, in all of its last frames."""
    return ((ends["pieces"] != 1) | (ends["euler"] != 2)) & ~ends["whole_after"].astype(bool)


def mean_genus(ends: pd.DataFrame, quench: Quench) -> Estimate:
    return mean_of_values(net_genus(where(ends, **quench._asdict())), step=1)


class Ends:
    """The last frames of the runs, without the few whose vesicle was torn before the quench."""

    def __init__(self, plan: Noguchi2016, table: pd.DataFrame) -> None:
        table = padded(
            padded(table, "tau", "sidedness", "genus_halfway"), "whole_before", fill=False
        )
        table = padded(table, "whole_after", fill=False)
        ends = table[table["tau"].isna()]
        whole = ends[ends["whole_before"].astype(bool)]
        self.plan, self.started_whole = plan, 2 * len(whole) > len(ends)
        self.rows = whole if self.started_whole else ends

    def mean(self, quench: Quench) -> Estimate:
        return mean_genus(self.rows, quench)

    def limit(self, claims: Iterable[Claim], *, slow: bool = False, **stands: str) -> list[Claim]:
        """Return the claims with their caveats.

        `slow` claims are about rare events, which a steady genus does not rule out. `stands` names
        the verdicts that short runs cannot cause, as in `at_smaller_scale`.
        """
        limited = at_smaller_scale(claims, self._other_vesicle)
        too_short = None if self._is_steady and not slow else self._too_short
        limited = at_smaller_scale(limited, too_short, **stands)
        return resting_on("our calibrated curvature of the rods", limited)

    @property
    def _other_vesicle(self) -> str | None:
        if (particles := self.plan.rupture_particles) < N_LARGE:
            return f"the vesicle has {particles} particles, not the paper's {N_LARGE}"
        torn = "the table does not show that most vesicles were whole before the quench"
        return None if self.started_whole else torn

    @property
    def _too_short(self) -> str | None:
        length = self.plan.rupture_steps / TAU
        healed = (net_genus(self.rows) >= HIGH_GENUS).any() and not self.rows["open_edges"].any()
        if length >= LONG_RUN or healed:
            return None
        return f"the runs end after {length:g} τ, before all tears have closed"

    @property
    def _is_steady(self) -> bool:
        """Whether the vesicles of high genus have surely stopped gaining or losing handles."""
        torn = self.rows[net_genus(self.rows) + self.rows["genus_halfway"] >= 2 * HIGH_GENUS]
        drift = mean_of_values(net_genus(torn) - torn["genus_halfway"], step=1)
        return close_to("", drift, 0, DRIFT).verdict == Verdict.REPRODUCED


def high_genus(ends: Ends, sign: int) -> Claim:
    quench = ends.plan.quench_scans(sign)["k_r"][-1][0]
    return positive_in_all(
        f"A quench tears the most fragile vesicle, of k_r = {quench.k_r:g}, into high genus",
        f"mean genus − {HIGH_GENUS} > 0",
        [ends.mean(quench).minus(exact(HIGH_GENUS))],
    )


def trends(ends: Ends, sign: int) -> dict[str, Claim]:
    """Return the claims on the edge tension, on k_r and on the density."""
    scans = ends.plan.quench_scans(sign)

    def claim(text: str, more: Iterable[Quench], less: Iterable[Quench]) -> Claim:
        gaps = [ends.mean(a).minus(ends.mean(b)) for a, b in zip(more, less, strict=True) if a != b]
        expected = "mean difference between the ends of the grid > 0"
        return positive_in_all(text, expected, [mean_of_points(gaps)] if gaps else [])

    soft_edges, hard_edges = ([curve[end] for curve in scans["k_r"]] for end in (0, -1))
    return {"edge": claim("The genus falls with the edge tension", soft_edges, hard_edges)} | {
        name: claim(f"The genus grows with the rods' {name}", curves[-1], curves[0])
        for name, curves in scans.items()
    }


def snapshots(ends: Ends, control: Claim, sign: int) -> Iterator[Claim]:
    """The paper calls its distributions narrow, so our mean should be near each of its samples."""
    for quench in (own for own in SAMPLES if own.sign == sign):
        text = (
            f"The genus at Γ r_rod = {EDGE_TENSIONS[quench.eps]}, k_r = {quench.k_r:g}, "
            f"φ = {quench.density:g}"
        )
        # A vesicle that has had no time to tear has a genus of zero too.
        claim = given(
            control.verdict, close_to(text, ends.mean(quench), SAMPLES[quench], TOLERANCE)
        )
        yield calibrated(claim) if quench == CHOSE_THE_CURVATURE else claim
