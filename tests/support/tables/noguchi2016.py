import math
from itertools import chain

import numpy as np
import pandas as pd

from support.tables import scatter

ERRORS = {"axial_force": 0.1, "smallest": 0.5, "middle": 0.5, "largest": 0.5}


def ladder(k_r, cr, **curves):
    """Return the rows of a ladder whose two starts agree."""
    columns = {"k_r": k_r, "cr": cr}
    for name, values in curves.items():
        columns |= dict.fromkeys([name, f"{name}_from_mixed", f"{name}_from_assembled"], values)
        columns |= {f"{name}_error": ERRORS.get(name, 0.005), f"{name}_dof": 3}  # of four repeats
    return pd.DataFrame(columns)


def fig01(plan, wrong):
    cr = np.array(plan.tube_inclusion_cr[::5])
    stripes = (cr < 0.5) * (wrong != "N4 stripes")
    ring = (abs(cr - 0.7) < 0.25) * (wrong != "N4 ring")
    soft = {"n_theta": 0.5 if wrong == "N4 mixed" else 0.06, "n_z": 0.06, "r_theta": 0.3}
    stiff = {"n_theta": 0.06 + 0.6 * stripes, "n_z": 0.06 + 0.5 * ring}
    stiff["r_theta"] = 0.3 + 1.5 * (cr < 0.5) * (wrong != "N4 elliptic")
    tables = [
        ladder(4, cr, axial_force=15 - 4 * cr, **soft),
        ladder(8, cr, axial_force=15, **stiff),
    ]
    return pd.concat(tables).assign(runs_changed=10, single_runs=10)


def fig02(plan, wrong):
    cr = np.array(plan.vesicle_cr[::10])
    flat = cr < 0.5
    axes = (-12, -8, 24) if wrong == "N4 oblate" else (-22, 8, 12)  # the first is a cigar
    names = ("smallest", "middle", "largest")
    shape = {name: 78 + change * flat for name, change in zip(names, axes, strict=True)}
    sphere = dict.fromkeys(names, 78)
    height = 0.5 * flat * (wrong != "N4 faces")
    tables = [
        ladder(6, cr, excess_height=0, **sphere),
        ladder(8, cr, excess_height=height, **shape),
    ]
    return pd.concat(tables).assign(runs_changed=10, single_runs=10)


def fig04(plan, wrong, rigidity=lambda k_r: 20 * math.sqrt(k_r)):
    cr, tables = np.array(plan.rod_cr[::5]), []
    for k_r in plan.rod_k_r:
        midpoint = 0.5 + (k_r / 24 if wrong == "N1 stiffer sooner" else 0.5 / k_r)
        s_z = np.tanh(4 * (midpoint - cr) + 9 * (wrong == "N1 turn"))
        force = 11 - 2 * math.pi / 6 * rigidity(k_r) * np.maximum(cr - 0.7, 0) / 9.89
        tables.append(ladder(k_r, cr, s_z=0.9 * s_z, axial_force=force))
    return pd.concat(tables)


def fig05(plan, wrong):
    cr = np.array(plan.rod_cr[::5])
    first, second = (3, 1.8) if wrong == "N2 order" else (1.8, 3)
    modes = {
        "n_theta": 0.16 + 0.7 * (cr > first) * (wrong != "N2 round"),
        "n_z": 0.16 + 0.6 * (cr > second) * (wrong != "N2 along"),
        "r_theta": 0.3 + 3 * (cr > first) * (wrong != "N2 elliptic"),
    }
    return pd.concat(ladder(k_r, cr, **modes) for k_r in plan.rod_k_r)


def fig06(plan, wrong):
    found = []
    for scan, series in plan.rod_scans().items():
        for _, k_r, density, radius in series:
            stiffer = (k_r - 4) * (1 if wrong == "N3 stiffness" else -1) / 12
            denser = (density - 1 / 6) * (3 if wrong == "N3 density" else -3)
            first = 2 + stiffer + denser + (radius - 9.89) / 20
            second = first + 1 if density <= 0.25 or wrong == "N3 crowded" else math.inf
            if wrong == "N3 onsets":
                first = second = math.inf
            found += [
                (scan, k_r, density, radius, step, min(onset - 0.05, 4), onset)
                for step, onset in (("azimuthal assembly", first), ("axial assembly", second))
            ]
    columns = ["scan", "k_r", "density", "radius", "step", "cr_low", "cr_high"]
    return pd.DataFrame(found, columns=columns)


def ends(plan, quenches, genus, pieces=lambda quench, repeat: 1, sidedness=5):
    """Return a row for each run, with closed edges. `genus` gives the mean number of handles."""
    found = []
    for quench in set(quenches):
        for repeat in range(plan.rupture_repeats):
            handles = max(round(genus(quench) + scatter(repeat)), 0) if genus(quench) > 0 else 0
            count = pieces(quench, repeat)
            topology = {"pieces": count, "open_edges": 0, "euler": 2 * (count - handles)}
            found.append(quench._asdict() | topology | {"sidedness": sidedness + scatter(repeat)})
    return pd.DataFrame(found).assign(whole_before=True)


def grid(plan, sign):
    return chain.from_iterable(chain.from_iterable(plan.quench_scans(sign).values()))


def fig07(plan, wrong):
    def genus(quench):
        gains = {
            "edge": 5.75 - quench.eps,
            "k_r": quench.k_r - 6,
            "density": 15 * (quench.density - 0.7),
        }
        change = sum(-gain if wrong == f"N5 {name}" else gain for name, gain in gains.items())
        return 1 + change / 4 if wrong == "N5 high genus" else 7 + change

    return ends(plan, grid(plan, 1), genus)


def fig08(plan, wrong):
    def pieces(quench, repeat):
        return 1 + (quench.density <= 0.6 and repeat % 2 == 0 and not wrong.startswith("N8"))

    def genus(quench):
        if wrong == "N8 tears" and quench.density <= 0.6:
            return 0
        return 2 if wrong == "N7 high genus" else 14 - quench.eps

    return ends(
        plan,
        grid(plan, -1),
        genus,
        pieces,
        sidedness=5 if wrong == "N7 inside out" else -5,
    )


def fig09(plan, wrong):
    def genus(quench):
        if wrong == "N6 ruptures":
            return 0
        calm = quench.sign > 0 and wrong != "N6 whole"
        return 10 * (1 - calm * quench.ramp_steps / plan.ramp_steps[-1])

    return ends(plan, [*plan.ramps(1), *plan.ramps(-1)], genus)
