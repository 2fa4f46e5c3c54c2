"""The calibration of E_frame, and what the paper says of the moves' acceptance."""

import pandas as pd

from analysis.matthews2013.plan import LAMBDA_B, Matthews2013
from analysis.tables import estimates
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.triangulated.kinds import KINDS
from pyclathrin.pipeline.caveats import at_smaller_scale, checks, resting_on
from pyclathrin.pipeline.claims import Claim, Verdict, all_close_to

PAPER_VERTICES = 1156
# The paper's acceptances, each to the half of its last digit or over the range that it gives.
ACCEPTANCES = {
    "flip_acceptance": ("Bond flips", 0.02, 0.005),
    "frame_acceptance": ("Shifts of the frame", 0.35, 0.05),
    "border_acceptance": ("Border moves", 0.06, 0.015),
}


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    crossings = table.drop_duplicates("lambda_b")[["calibrated_e_frame", "calibrated_error"]]
    calibrations = (
        Claim.of(
            f"An E_frame makes the centre tensionless at λ_b = {label}",
            "not given",
            Estimate(value, error),
            Verdict.CALIBRATED if error > 0 else Verdict.UNDECIDED,
        )
        for label, (value, error) in zip(LAMBDA_B, crossings.to_numpy(), strict=True)
    )
    # At each stiffness, in the run nearest the default E_frame.
    off = (table["e_frame"] - KINDS["dihedral"].e_frame).abs()
    acceptances = (
        all_close_to(
            f"{name}: the share that is accepted",
            estimates(table[off == off.min()], column),
            quoted,
            tolerance,
        )
        for column, (name, quoted, tolerance) in ACCEPTANCES.items()
    )
    smaller = f"the sheet has {plan.vertices} vertices, not the paper's {PAPER_VERTICES}"
    limited = at_smaller_scale(acceptances, smaller if plan.vertices < PAPER_VERTICES else None)
    return [*checks(calibrations), *resting_on("our calibrated E_frame", limited)]
