"""What the paper says of the coverage of a membrane by AP2."""

import pandas as pd

from analysis.giani2017.claims.coverage import agreement
from analysis.giani2017.plan import ADAPTORS, Giani2017
from pyclathrin.models.segmented import theory
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    free, walled = table[~table["wall"]], table[table["wall"]]
    langmuir = theory.langmuir(free["eps_am"], ADAPTORS)
    shifted = theory.langmuir(walled["eps_am"], ADAPTORS, theory.HARD_WALL_FACTOR)
    integrated = "With the wall, the odds fall by its factor as we integrate it"
    return [
        agreement("Without the wall, coverage is Langmuir's", free, langmuir).part_of(
            "G1", "no wall"
        ),
        agreement("With the wall, the odds fall by 3/8", walled, shifted).part_of("G1", "wall"),
        *checks([agreement(integrated, walled, walled["theory"])]),
    ]
