"""What a reader takes away from Giani, den Otter and Briels (2017)."""

from pyclathrin.pipeline.findings import Finding

FINDINGS = [
    Finding(
        "G1",
        "AP2 covers the membrane by Langmuir's law, shifted by the wall",
        {"fig06": ["no wall", "wall"]},
    ),
    Finding(
        "G2",
        "Clathrin holds AP2 on a membrane that AP2 alone hardly binds",
        {"fig09": ["more than alone", "theory"]},
    ),
    Finding(
        "G3",
        "Coats form on the membrane only for ε_CA ≳ 7 and ε_Am ≳ 9",
        {"fig10": ["inside", "border in ε_Am", "border in ε_CA", "outside"]},
    ),
    Finding(
        "G4",
        "With wild-type AP2, free triskelia grow into an inward coated pit",
        {"fig11": ["pit", "inward"]},
    ),
    Finding(
        "G5",
        "In bulk, triskelia close cages of about 60; on the membrane a hexagon comes first, and "
        "about seven before a pentagon",
        {"fig02": ["cage", "size"], "fig11": ["rings", "hexagon first", "seven"]},
    ),
    Finding(
        "G6",
        "Above k_κ = 30 the membrane comes off a coat, and growth stops at one hexagon",
        {"fig11": ["stays", "comes off", "growth stops"]},
    ),
    Finding(
        "G7",
        "β2 is not needed; with β2 alone, coats are upside down and bulge outward",
        {
            "fig12": ["outward"],
            "fig13": ["coats", "upright without β2", "inward without β2", "upside down"],
        },
    ),
    Finding("G8", "With a long linker, upside-down coats occur too", {"fig13": ["long linker"]}),
]
