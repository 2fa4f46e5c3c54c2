"""What a reader takes away from Noguchi (2016)."""

from pyclathrin.pipeline.findings import Finding

FINDINGS = [
    Finding(
        "N1",
        "Rods turn from axial to azimuthal as their curvature grows, stiffer ones sooner",
        {"fig04": ["turn", "stiffer sooner"]},
    ),
    Finding(
        "N2",
        "Rods assemble in two steps: round the tube, which turns elliptic, and then along it",
        {"fig05": ["round", "elliptic", "along", "order"]},
    ),
    Finding(
        "N3",
        "Both onsets fall with stiffness; the first falls with density; the second is absent above "
        "φ = 0.25",
        {"fig06": ["onsets", "stiffness", "density", "crowded"]},
    ),
    Finding(
        "N4",
        "Inclusions stay mixed unless k_r ≳ 6; then they make elliptic tubes, a ring, and oblate "
        "vesicles",
        {"fig01": ["mixed", "stripes", "elliptic", "ring"], "fig02": ["oblate", "faces"]},
    ),
    Finding(
        "N5",
        "A quench tears a vesicle into high genus, the more so for stiffer and denser rods and a "
        "weaker edge",
        {"fig07": ["high genus", "edge", "k_r", "density"]},
    ),
    Finding(
        "N6",
        "A ramp of 40 τ to positive curvature prevents rupture",
        {"fig09": ["ruptures", "whole"]},
    ),
    Finding(
        "N7",
        "Rods of the opposite sign turn the torn vesicle inside out, into high genus",
        {"fig08": ["inside out", "high genus"]},
    ),
    Finding(
        "N8", "At low density the inversion divides the vesicle", {"fig08": ["tears", "divides"]}
    ),
]
