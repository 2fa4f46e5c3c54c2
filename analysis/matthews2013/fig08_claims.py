"""What the paper says of the rate of budding, which is taken as the mean rise of r_frame."""

from collections.abc import Iterable, Mapping

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, Conditions
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, Verdict, all_of, given, holds, positive_in_all, within
from pyclathrin.pipeline.plan import RunSpec

SIMILAR = 0.5  # of the rate of Fig. 6; the paper gives no number
FLAT = 30.0  # degrees; a coat that closes less is a sheet


def claims_of(runs: Mapping[Conditions, tuple[RunSpec, ...]]) -> list[Claim]:
    rates = {
        conditions: coats.over_runs([coats.history(spec)["rise"].mean() for spec in own])
        for conditions, own in runs.items()
    }
    budding = [c for c in runs if coats.buds(runs[c]) == Verdict.REPRODUCED]
    control = holds(bool(budding))

    def differences(among: Iterable[Conditions], **other: float) -> list[Estimate]:
        pairs = [(conditions, conditions._replace(**other)) for conditions in among]
        return [rates[b].minus(rates[a]) for a, b in pairs if a != b and b in rates]

    def similar(claim: str, found: list[Estimate]) -> Claim:
        tolerance = SIMILAR * abs(rates[FIG6].value)
        expected = f"mean rises of r_frame differ by under {tolerance:.2g} σ, half that of Fig. 6"
        verdict = all_of(within(estimate, 0, tolerance) for estimate in found)
        return given(control, Claim.of(claim, expected, max(e.size() for e in found), verdict))

    def weak(lambda_b: float) -> list[Conditions]:
        return [c for c in runs if c.eps_mt == 1 and c.lambda_b == lambda_b]

    def largest_coats(among: Iterable[Conditions]) -> list[coats.Coat]:
        return [coats.last_coats(spec)[0] for conditions in among for spec in runs[conditions]]

    sheets = [c for c in largest_coats(runs) if c.size >= coats.BUD_SIZE and c.closing_angle < FLAT]
    stiff = max(largest_coats(weak(8)), key=lambda coat: (coat.is_bud, coat.size))
    return [
        Claim(
            "Most sets of parameters give a bud",
            f"over half have {coats.BUD}",
            f"{len(budding)} of {len(runs)}",
            "",
            holds(2 * len(budding) > len(runs)),
        ),
        similar("The rate hardly depends on κ", differences(runs, leg_stiffness=800.0)),
        similar("The rate hardly depends on ε_tt", differences(runs, eps_tt=5.0)),
        similar(
            "At ε_mt = 2 the rate is similar for all λ_b",
            differences([c for c in runs if c.eps_mt == 2], lambda_b=8.0),
        ),
        similar("At λ_b = 2√3 it is similar for ε_mt = 1", differences(weak(2), eps_mt=2.0)),
        positive_in_all(
            "At ε_mt = 1 budding is slower for λ_b = 4√3 than for 2√3",
            "the mean rise of r_frame is less",
            differences(weak(4), lambda_b=2.0),
        ),
        given(
            # Only if the runs are long enough for a softer membrane to bud at this attraction.
            holds(any(conditions.eps_mt == 1 for conditions in budding)),
            Claim(
                "At ε_mt = 1 and λ_b = 8√3 no bud forms",
                f"no run has {coats.BUD}",
                f"largest: {stiff}",
                "",
                holds(not set(weak(8)) & set(budding)),
            ),
        ),
        given(
            control,
            Claim(
                "No flat sheets form",
                f"no coat of {coats.BUD_SIZE} or more closes less than {FLAT:g}°",
                f"{len(sheets)} such coats",
                "",
                holds(not sheets),
            ),
        ),
    ]
