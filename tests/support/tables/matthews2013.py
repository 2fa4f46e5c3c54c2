from itertools import product

import pandas as pd

from support.tables import scatter

CAGES = ("mini-coat", "barrel", "tennis-ball", "truncated-icosahedron")
PROTOCOLS = ("random start, weights", "random start, no weights", "barrel start, weights")


def fig03(plan, wrong):
    found = []
    grid = product(enumerate(plan.leg_stiffness), PROTOCOLS, range(plan.ladders.repeats))
    for (rank, k), protocol, repeat in grid:
        onset = 3.5 + 0.15 * (rank if wrong == "M4 onset" else 3 - rank)
        found += [
            {"leg_stiffness": k, "protocol": protocol, "repeat": repeat, "eps_tt": eps}
            | {"u_tt": -270 * (eps > onset) + scatter(repeat, 9), "asphericity": eps <= onset}
            for eps in plan.ladders.eps_tt
        ]
    closed = dict.fromkeys([*CAGES[:3], "other"], 0)
    table = pd.DataFrame(found).astype({"asphericity": float})
    return table.assign(u_tt_error=5, asphericity_error=0.01, **closed)


def fig04(plan, wrong):
    counts = {"mini-coat": 210, "barrel": 30, "tennis-ball": 45, "32-cage": 15}
    if wrong == "M2 most often":
        counts |= {"mini-coat": 60, "tennis-ball": 195}
    found = [(name, 36) for name, n in counts.items() if wrong != f"M1 {name}" for _ in range(n)]
    found += [("44-cage", 60)] * 70 + [(CAGES[3], 60)] * (wrong == "M2 no icosahedron")
    table = pd.DataFrame(found, columns=["cage", "triskelia"])
    return table.assign(leg_stiffness="800.0", fullerene=True, run=table.index, count=1)


def fig05(plan, wrong):
    excess = {
        "M3 lowest": (-0.05, 0, 0.05, 0.3),
        "M3 highest": (0.3, 0, 0.05, 0.1),
    }.get(wrong, (0.05, 0, 0.05, 0.3))
    return pd.DataFrame(
        {"cage": cage, "leg_stiffness": k, "eps_tt": eps, "energy": own - 8, "runs": plan.repeats}
        | {"runs_broken": plan.repeats * (wrong == "M3 stable" and cage == CAGES[3] and eps < 6)}
        for (cage, own), k, eps in product(
            zip(CAGES, excess, strict=True), plan.leg_stiffness, plan.eps_tt[::3]
        )
    ).assign(energy_error=0.002, energy_dof=plan.repeats - 1)


def fig06(plan, wrong):
    merging = [(5, 4), (15, 12), (27, 1), (40, 1)]
    one_by_one = [(size, 2) for size in range(4, 41, 3)]
    return pd.DataFrame(
        {"repeat": repeat, "largest_coat": size, "second_coat": second, "roughness": 0.03}
        | {"closing_angle": size * (1 if wrong == "M5 bud" else 3), "height": size / 3}
        for repeat in range(plan.bud_size.repeats)
        for size, second in (one_by_one if wrong == "M5 merge" else merging)
    )


def fig07(plan, wrong):
    return pd.DataFrame(
        {"figure": 6 if run < 5 else 8, "second_angle": 100}
        | {"size": 5 if wrong == "M7 buds" else 45, "closing_angle": 120}
        | {"gaps": int(run % 3 == 0 and wrong != "M7 gaps")}
        | {"second_size": 25 if run % 9 == 8 and wrong != "M7 two heads" else 2}
        for run in range(150)
    )


def fig08(plan, wrong):
    def rise(kappa, lambda_b, eps_tt, eps_mt):
        weak = {2: 3, 4: 4.5 if wrong == "M6 slows" else 1.5, 8: 3 if wrong == "M6 stops" else 0}
        slowed = (wrong == "M6 κ" and kappa > 800) or (wrong == "M6 ε_tt" and eps_tt > 5)
        return (weak[lambda_b] if eps_mt == 1 else 3) * (0.2 if slowed else 1)

    columns = ["leg_stiffness", "lambda_b_over_root3", "eps_tt", "eps_mt"]
    table = pd.DataFrame(list(plan.trend_runs), columns=columns)
    rises, runs = [rise(*conditions) for conditions in plan.trend_runs], plan.trend_size.repeats
    outcomes = {
        "runs": runs,
        "buds": [runs * (own > 1 and wrong != "M6 buds") for own in rises],
        "sheets": 0,
    }
    return table.assign(rise=rises, rise_error=0.2, rise_dof=runs - 1, **outcomes)


def fig10(plan, wrong):
    faces = {5: 9, 6: 13 if wrong == "M7 pentagons" else 5}
    return pd.DataFrame(
        {"sides": sides, "faces": count}
        for run in range(8 * plan.trend_size.repeats)
        for sides, count in (
            (5, faces[5] + round(scatter(run, 3))),
            (6, faces[6]),
            (7, int(run % 4 == 0 and wrong != "M7 heptagons")),
        )
    )
