from itertools import product

import numpy as np
import pandas as pd


def rows(quantity, value, error=0.01, **knobs):
    return {"value": value, "error": abs(error * value), "quantity": quantity, **knobs}


def figS2(plan, wrong):
    found = []
    for tip, gain in (("leading", 1), ("lagging", 2)):
        for quantity, part in (
            ("p_contacts", "C2 uniform starts"),
            ("p_contacts_on_arrival", "C2 diffusive arrivals"),
        ):
            own = 1 / gain if wrong == part else gain
            found += [rows(quantity, 0.025 * own / n**2, tip=tip, contacts=n) for n in (1, 2, 3)]
        found += [rows("p_return", 9 / radius, tip=tip, radius=radius) for radius in (25, 100)]
        found.append(rows("k_on", 15, tip=tip))
    return pd.DataFrame(found)


def figS3(plan, wrong):
    quantiles = (np.arange(400) + 0.5) / 400
    exponential = -np.log(quantiles)
    lifetimes = 50 * (quantiles + 0.5 if wrong == "C5 exponential" else exponential)
    return pd.DataFrame(
        [
            rows("breaks_per_escape", 1.3 if wrong == "C5 most rebind" else 17.7, divisor=10),
            rows("p_rebinding", 0.07, radius=9),
            rows("p_rebinding", 0.02 if wrong == "C5 rare from 11 nm" else 0.007, radius=11),
            *(
                {"quantity": "lifetime_us", "value": time, "breaks": np.ceil(17 * own)}
                for time, own in zip(lifetimes, exponential, strict=True)
            ),
        ]
    )


def figS4(plan, wrong):
    powers = {
        "k_on": 1 if wrong == "C4 softer binds" else -1,
        "k_off": -1 if wrong == "C4 softer lasts" else 1,
        "entropy_cost_by_integral": -0.3 if wrong == "C4 entropy" else 0.3,
    }
    return pd.DataFrame(
        rows(quantity, 10 * (k / 54.4) ** power, stiffness=k)
        for quantity, power in powers.items()
        for k in sorted([54.4, *plan.stiffnesses])
    )


def figS5(plan, wrong):
    powers = {
        "k_on": -2 if wrong == "C4 deeper binds" else 2,
        "k_off": 9 if wrong == "C4 deeper lasts" else -9,
    }
    return pd.DataFrame(
        rows(quantity, (u / -30) ** power, u_long=u, sigma=sigma)
        for quantity, power in powers.items()
        for u, sigma in product(plan.lj_depths, plan.lj_widths)
    )


def figS6(plan, wrong):
    harmonic = {"C1 one neighbour": (0.8, 10), "C1 two": (2, 1.5)}.get(wrong, (2, 10))
    soft = (2, 4) if wrong == "C3 form" else harmonic
    found = []
    for name, penalties in (("harmonic", harmonic), ("Lennard-Jones", soft)):
        for n, penalty in enumerate((1, *penalties)):
            found.append(rows("k_on", 15 / penalty, potential=name, neighbours=n))
            found += [rows("penalty", penalty, potential=name, neighbours=n)] * (n > 0)
    for (n, penalty), k in product(enumerate(harmonic, 1), plan.stiffnesses):
        own = penalty * (k / 54.4) ** (0.5 if wrong == "C3 stiffness" else 0)
        found.append(rows("penalty", own, potential="harmonic", neighbours=n, stiffness=k))
    return pd.DataFrame(found)


def tips(plan, wrong):
    return pd.DataFrame(
        rows("dimers_per_second", 35 if wrong == f"C6 {name}" else 23, condition=name)
        for name in ("no penalty", "two-neighbour penalty", "both penalties")
    ).assign(slows_loss=False)
