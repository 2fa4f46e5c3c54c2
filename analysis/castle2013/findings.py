"""What a reader takes away from the supplement of Castle and Odde (2013)."""

from analysis.castle2013.claims.figS2 import SAME_K_ON
from pyclathrin.pipeline.findings import Finding

FINDINGS = [
    Finding("C1", "Lateral neighbours slow addition", {"figS6": ["one neighbour", "two"]}),
    Finding(
        "C2",
        "Lagging protofilaments bind arriving subunits more efficiently than leading ones",
        {"figS2": ["uniform starts", "diffusive arrivals"]},
        {SAME_K_ON: "their k_on is {} times that of leading ones"},
    ),
    Finding(
        "C3",
        "The penalties of neighbours do not depend on the potential's form or stiffness",
        {"figS6": ["form", "stiffness"]},
    ),
    Finding(
        "C4",
        "Softer or deeper bonds bind faster and last longer; stiffer ones cost more entropy",
        {
            "figS4": ["softer binds", "softer lasts", "entropy"],
            "figS5": ["deeper binds", "deeper lasts"],
        },
    ),
    Finding(
        "C5",
        "Most losses of contact rebind; from 11 nm under 1% do, and lifetimes are exponential",
        {"figS3": ["most rebind", "rare from 11 nm", "exponential"]},
    ),
    Finding(
        "C6",
        "With penalties, bonds stronger by 0.4 and 1.0 kT restore the rate of net assembly",
        {"tips": ["two-neighbour penalty", "both penalties"]},
    ),
]
