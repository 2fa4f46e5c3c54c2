"""What a reader takes away from Matthews and Likos (2013)."""

from pyclathrin.pipeline.findings import Finding

FINDINGS = [
    Finding(
        "M1",
        "36 free triskelia close into mini-coats, barrels, tennis balls and 32-cages",
        {"fig04": ["mini-coat", "barrel", "tennis-ball", "32-cage"]},
    ),
    Finding(
        "M2",
        "The mini-coat forms most often, and 60 triskelia make no truncated icosahedron",
        {"fig04": ["most often", "no icosahedron"]},
    ),
    Finding(
        "M3",
        "All four cages are stable; the barrel is usually lowest in energy and the 60-cage highest",
        {"fig05": ["stable", "lowest", "highest"]},
    ),
    Finding("M4", "Softer legs start to assemble at a larger ε_tt", {"fig03": ["onset"]}),
    Finding(
        "M5",
        "On a membrane, small clusters merge and pull a coated bud",
        {"fig06": ["bud", "merge"]},
    ),
    Finding(
        "M6",
        "Budding hardly depends on κ or ε_tt; at ε_mt = 1 it slows with the membrane's stiffness "
        "and stops at 8√3",
        {"fig08": ["buds", "κ", "ε_tt", "slows", "stops"]},
    ),
    Finding(
        "M7",
        "Coats have more pentagons than hexagons, some heptagons and gaps, and sometimes two heads",
        {"fig07": ["buds", "gaps", "two heads"], "fig10": ["pentagons", "heptagons"]},
    ),
]
