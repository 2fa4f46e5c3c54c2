from itertools import product

import pandas as pd

from analysis.giani2017.plan import ADAPTOR_VARIANTS
from pyclathrin.models.segmented import theory
from support.tables import scatter

ADAPTORS, CLATHRIN = 1e-2, 1e-3


def fig02(plan, wrong):
    size = 36 if wrong == "G5 size" else 60
    return pd.DataFrame(
        {"repeat": k, "size": size + round(scatter(k, 4)), "closed": end and wrong != "G5 cage"}
        for k, end in product(range(plan.solution_repeats), (False, True))
    )


def fig06(plan, wrong):
    factors = {False: 0.5 if wrong == "G1 no wall" else 1, True: 1 if wrong == "G1 wall" else 3 / 8}
    return pd.DataFrame(
        {"wall": wall, "eps_am": eps, "error": 0.003, "dof": 20}
        | dict.fromkeys(["coverage", "theory"], theory.langmuir(eps, ADAPTORS, factors[wall]))
        for wall, eps in plan.isotherm_runs()
    )


def fig09(plan, wrong):
    found = []
    for eps_am, eps_ca in plan.cooperative_runs():
        exact = theory.cooperative(eps_am, eps_ca, ADAPTORS, CLATHRIN)
        ours = {
            "G2 more than alone": (theory.langmuir(eps_am, ADAPTORS), 0),
            "G2 theory": exact[::-1],
        }.get(wrong, exact)
        found += [
            {"eps_am": eps_am, "eps_ca": eps_ca, "kind": kind, "coverage": own, "theory": expected}
            for kind, own, expected in zip(
                ("adaptor", "complex", "total"),
                (*ours, sum(ours)),
                (*exact, sum(exact)),
                strict=True,
            )
        ]
    return pd.DataFrame(found).assign(error=0.001, dof=20)


def fig10(plan, wrong):
    def rings(am, ca):
        least_am = 12 if wrong == "G3 border in ε_Am" else 9
        least_ca = {"G3 outside": 5, "G3 border in ε_CA": 10}.get(wrong, 7)
        return int(am >= least_am and ca >= least_ca and wrong != "G3 inside")

    return pd.DataFrame(
        {"eps_am": am, "eps_ca": ca, "repeat": repeat, "rings_closed": rings(am, ca)}
        | {"patch_lasts": am >= 9 and ca >= 7}
        for am, ca, repeat in plan.nucleation_runs()
    ).assign(rings_in_bulk=0, seed_tethers=20, seed_depth=0.5)


def fig11(plan, wrong):
    def run(name, *frames):
        """Each frame has a size, hexagons, pentagons, tethers and a depth."""
        return [(name, time, *frame) for time, frame in enumerate(frames)]

    found = []
    for k in range(plan.pit_repeats):
        first = (5, 0, 1) if wrong == "G5 hexagon first" else (6, 1, 0)
        hexagons = (2 if wrong == "G5 seven" else 7) + k % 2
        size = 12 if wrong == "G4 pit" else 30
        depth = (-1 if wrong == "G4 inward" else 1) + scatter(k, 0.3)
        grown = [(size, hexagons, pentagons, 30, depth) for pentagons in (0, 1)]
        if wrong == "G5 rings":
            first, grown = (3, 0, 0), []
        found += run(f"free {k + 1}", (0, 0, 0, 0, 0), (*first, 9, 0), *grown)
        found += run(f"weak clicks {k + 1}", (0, 0, 0, 0, 0), (2, 0, 0, 1, 0))
    for k in range(plan.stiff_repeats):
        rings = 4 if wrong == "G6 growth stops" else 1
        found += run(f"stiff {k + 1}", (0, 0, 0, 0, 0), (6 * rings, rings, 0, 9, 0))
    for k_kappa, k in product(plan.cap_rigidities, range(plan.cap_repeats)):
        off = {"G6 stays": True, "G6 comes off": False}.get(wrong, k_kappa > 30)
        frames = [(24, 4, 1, 20, 0.5), (24, 4, 1, 6 if off else 22, 0.5)]
        found += run(f"patch, k_κ = {k_kappa:g}, run {k + 1}", *frames)
    columns = ["run", "time", "size", "hexagons", "pentagons", "tethers", "depth"]
    return pd.DataFrame(found, columns=columns)


def fig12(plan, wrong):
    depth = 0.3 if wrong == "G7 outward" else -0.3
    patch = {"run": "From an upside-down patch", "time": [0, 1], "depth": -0.2}
    return pd.DataFrame(patch).assign(grown_depth=depth, grown_depth_error=0.03, grown_depth_dof=11)


def fig13(plan, wrong):
    table = pd.DataFrame(
        {
            "adaptor": ["wild type", "no β2", "no β1", "long linker"],
            "coats": [
                0.8,
                -0.8 if wrong == "G7 upright without β2" else 0.8,
                0.8 if wrong == "G7 upside down" else -0.8,
                0.2,
            ],
            "depth": [0.5, -0.5 if wrong == "G7 inward without β2" else 0.5, -0.3, 0.1],
            "runs": [len(plan.variant_runs(name)) for name in ADAPTOR_VARIANTS],
            "runs_upside_down": [0, 0, 9, 0 if wrong == "G8 long linker" else 4],
        }
    )
    return table.assign(
        runs_with_coat=9 * (wrong != "G7 coats"), coats_error=0.05, depth_error=0.05
    )
