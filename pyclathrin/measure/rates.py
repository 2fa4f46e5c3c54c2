"""What follows from a table of rates, such as `Run.rates`: penalties and free energies."""

import math
from typing import NamedTuple

import pandas as pd

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.measure.statistics import Estimate

STANDARD_VOLUME = 1.66053907  # nm^3 for each molecule at 1 M
MICROMOLAR = 1e6  # in 1 M


class Thermodynamics(NamedTuple):
    """In kT, at a standard concentration of 1 M."""

    free_energy: Estimate
    bond_energy: Estimate  # the mean potential energy while bound
    entropy_cost: Estimate  # the rest


def estimate(
    rates: pd.DataFrame, site: str, quantity: str, measurement: str | None = None, label: str = ""
) -> Estimate:
    """Return one quantity. A mere upper bound has an error of NaN, as has all that follows."""
    if site not in set(rates["site"]):
        raise unknown("site", site, set(rates["site"]))
    rows = rates[(rates["site"] == site) & (rates["label"] == label)]
    rows = rows[rows["measurement"] == measurement] if measurement else rows
    found = rows[rows["quantity"] == quantity]
    if found.empty:
        raise unknown(f"quantity at {site}", quantity, set(rows["quantity"]))
    if len(found) > 1:
        raise InputError(
            f"Name the measurement of {quantity}: {' or '.join(found['measurement'])}."
        )
    row = found.iloc[0]
    error = math.nan if row["status"] == "upper bound" else float(row["error"])
    return Estimate(float(row["value"]), error)


def ratio(top: Estimate, bottom: Estimate) -> Estimate:
    """Return the ratio of independent estimates, such as the penalty k_on(0) / k_on(neighbours)."""
    value = top.value / bottom.value
    return Estimate(value, math.hypot(top.error, value * bottom.error) / abs(bottom.value))


def logarithm(positive: Estimate) -> Estimate:
    return Estimate(math.log(positive.value), positive.error / positive.value)


def from_rates(rates: pd.DataFrame, site: str, label: str = "") -> Thermodynamics:
    """Return the paper's decomposition, in which the free energy is -ln(k_on 1 M / k_off)."""
    k_on, k_off = (estimate(rates, site, name, label=label) for name in ("k_on", "k_off"))
    free_energy = logarithm(ratio(k_off, k_on.times(MICROMOLAR)))
    bond_energy = estimate(rates, site, "bond_energy", "off", label)
    return Thermodynamics(free_energy, bond_energy, free_energy.minus(bond_energy))


def from_integral(rates: pd.DataFrame, site: str) -> Thermodynamics:
    """Return the same from the binding constant, with no dynamics."""
    constant = estimate(rates, site, "binding_constant")
    free_energy = logarithm(constant.times(1 / STANDARD_VOLUME)).times(-1)
    bond_energy = estimate(rates, site, "bond_energy", "constant")
    return Thermodynamics(free_energy, bond_energy, free_energy.minus(bond_energy))


def balanced_off_rate(rates: pd.DataFrame, site: str) -> Estimate:
    """Return k_on / K in 1/s. It holds if a subunit stays far longer than it takes to leave."""
    constant = estimate(rates, site, "binding_constant").times(1 / STANDARD_VOLUME)
    return ratio(estimate(rates, site, "k_on").times(MICROMOLAR), constant)
