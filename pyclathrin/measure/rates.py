"""What follows from a table of rates, such as `Run.rates`: penalties and free energies."""

import math
from typing import NamedTuple

import pandas as pd

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.measure.statistics import Estimate

STANDARD_VOLUME = 1.66053907  # nm^3 for each molecule at 1 M
MICROMOLAR = 1e6  # in 1 M


class Thermodynamics(NamedTuple):
    """The free energy of binding and its parts, at a standard concentration of 1 M.

    Each is an estimate with its standard error, in kT.

    Attributes
    ----------
    free_energy
        The free energy of binding, which is negative if binding is favoured.
    bond_energy
        The mean potential energy while the subunit is bound.
    entropy_cost
        The rest, which is `free_energy` less `bond_energy`.
    """

    free_energy: Estimate
    bond_energy: Estimate  # the mean potential energy while bound
    entropy_cost: Estimate  # the rest


def estimate(
    rates: pd.DataFrame, site: str, quantity: str, measurement: str | None = None, label: str = ""
) -> Estimate:
    """Look up one quantity in a table of rates.

    Parameters
    ----------
    rates
        The table, such as `Run.rates`.
    site
        The name of the binding site, such as "neighbours_0".
    quantity
        The name of the quantity, such as "k_on".
    measurement
        The measurement that gave it. This is needed only if several did.
    label
        The label of the measurement, if the deck gave it one.

    Returns
    -------
    Estimate
        The value and its standard error, in the `unit` of their row. A mere upper bound has an
        error of NaN, and so has all that is computed from it.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"quantity": ["k_on", "k_off"], "value": [10, 50], "error": [1, 4]})
    >>> table = table.assign(site="tip", label="", status="converged")
    >>> rates.estimate(table, "tip", "k_off")
    Estimate(value=50.0, error=4.0)
    """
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
    """Divide one estimate by another that is independent of it.

    An example is the penalty for neighbours, which is k_on without them over k_on with them.

    Parameters
    ----------
    top, bottom
        The numerator and the denominator, in any units.

    Returns
    -------
    Estimate
        The ratio, with its standard error to first order.

    Examples
    --------
    >>> penalty = rates.ratio(statistics.Estimate(10.0, 0.6), statistics.Estimate(5.0, 0.4))
    >>> round(penalty.value, 2), round(penalty.error, 2)
    (2.0, 0.2)
    """
    value = top.value / bottom.value
    return Estimate(value, math.hypot(top.error, value * bottom.error) / abs(bottom.value))


def logarithm(positive: Estimate) -> Estimate:
    """Take the natural logarithm of an estimate.

    Parameters
    ----------
    positive
        An estimate of a pure number above zero.

    Returns
    -------
    Estimate
        The logarithm, whose standard error is the relative error of `positive`.

    Examples
    --------
    >>> rates.logarithm(statistics.Estimate(1.0, 0.05))
    Estimate(value=0.0, error=0.05)
    """
    return Estimate(math.log(positive.value), positive.error / positive.value)


def from_rates(rates: pd.DataFrame, site: str, label: str = "") -> Thermodynamics:
    """Compute the free energy of binding from the on- and off-rates, and split it into parts.

    As in Castle and Odde (2013), the free energy is −ln(k_on × 1 M / k_off).

    Parameters
    ----------
    rates
        A table such as `Run.rates`. It needs the site's `k_on` in 1/(µM s), its `k_off` in 1/s, and
        the `bond_energy` in kT from the measurement "off".
    site
        The name of the binding site.
    label
        The label of the measurements, if the deck gave them one.

    Returns
    -------
    Thermodynamics
        The `free_energy`, the `bond_energy` and the `entropy_cost`, in kT.

    Examples
    --------
    >>> import pandas as pd
    >>> rows = [("on", "k_on", 10.0), ("off", "k_off", 50.0), ("off", "bond_energy", -20.0)]
    >>> table = pd.DataFrame(rows, columns=["measurement", "quantity", "value"])
    >>> table = table.assign(error=1.0, site="tip", label="", status="converged")
    >>> [round(part.value, 1) for part in rates.from_rates(table, "tip")]
    [-12.2, -20.0, 7.8]
    """
    k_on, k_off = (estimate(rates, site, name, label=label) for name in ("k_on", "k_off"))
    free_energy = logarithm(ratio(k_off, k_on.times(MICROMOLAR)))
    bond_energy = estimate(rates, site, "bond_energy", "off", label)
    return Thermodynamics(free_energy, bond_energy, free_energy.minus(bond_energy))


def from_integral(rates: pd.DataFrame, site: str) -> Thermodynamics:
    """Compute the free energy of binding and its parts from the binding constant alone.

    This needs no dynamics, so it checks `from_rates`.

    Parameters
    ----------
    rates
        A table such as `Run.rates`. It needs the site's `binding_constant` in nm³, and the
        `bond_energy` in kT from the measurement "constant".
    site
        The name of the binding site.

    Returns
    -------
    Thermodynamics
        The `free_energy`, the `bond_energy` and the `entropy_cost`, in kT.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"quantity": ["binding_constant", "bond_energy"]})
    >>> table = table.assign(value=[3.32e5, -20.0], error=[1e4, 0.1], measurement="constant")
    >>> table = table.assign(site="tip", label="", status="converged")
    >>> [round(part.value, 1) for part in rates.from_integral(table, "tip")]
    [-12.2, -20.0, 7.8]
    """
    constant = estimate(rates, site, "binding_constant")
    free_energy = logarithm(constant.times(1 / STANDARD_VOLUME)).times(-1)
    bond_energy = estimate(rates, site, "bond_energy", "constant")
    return Thermodynamics(free_energy, bond_energy, free_energy.minus(bond_energy))


def balanced_off_rate(rates: pd.DataFrame, site: str) -> Estimate:
    """Compute the off-rate that detailed balance implies, k_on over the binding constant.

    It holds if a subunit stays bound far longer than it takes to leave.

    Parameters
    ----------
    rates
        A table such as `Run.rates`. It needs the site's `k_on` in 1/(µM s), and its
        `binding_constant` in nm³.
    site
        The name of the binding site.

    Returns
    -------
    Estimate
        The off-rate in 1/s, with its standard error.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"quantity": ["k_on", "binding_constant"], "value": [10, 3.32e5]})
    >>> table = table.assign(error=[1, 1e4], site="tip", label="", status="converged")
    >>> round(rates.balanced_off_rate(table, "tip").value)
    50
    """
    constant = estimate(rates, site, "binding_constant").times(1 / STANDARD_VOLUME)
    return ratio(estimate(rates, site, "k_on").times(MICROMOLAR), constant)
