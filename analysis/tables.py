"""Estimates as the cells of an item's table, and back again for its claims."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyclathrin.measure.statistics import FEWEST_SAMPLES, UNKNOWN, WINDOW, Estimate

# For a table from before degrees of freedom were saved: the fewest that the error of a series can
# have. It has one only if it is FEWEST_SAMPLES independent values longer than its range of lags.
SERIES_DOF = 1 + FEWEST_SAMPLES / (2 * WINDOW + 1)


def cells(name: str, estimate: Estimate, prefix: str | None = None) -> dict[str, float]:
    """Return the columns NAME, NAME_error and NAME_dof; or, with a `prefix`, that for NAME_."""
    start = f"{name}_" if prefix is None else prefix
    return {name: estimate.value, f"{start}error": estimate.error, f"{start}dof": estimate.dof}


def estimate(row: Mapping[str, Any] | pd.Series, name: str, dof: float = SERIES_DOF) -> Estimate:
    """Return what `cells` wrote; NaN if the row lacks it, and with `dof` if it lacks only those."""
    if name not in row:
        return UNKNOWN
    start = f"{name}_" if f"{name}_error" in row else ""
    return Estimate(float(row[name]), float(row[f"{start}error"]), row.get(f"{start}dof", dof))


def estimates(table: pd.DataFrame, name: str, dof: float = SERIES_DOF) -> list[Estimate]:
    """Return the `estimate` of each row."""
    wanted = (name, f"{name}_error", f"{name}_dof", "error", "dof")
    columns = {own: table[own].tolist() for own in wanted if own in table}
    rows = ({own: values[k] for own, values in columns.items()} for k in range(len(table)))
    return [estimate(row, name, dof) for row in rows]


def first(table: pd.DataFrame, name: str, dof: float = SERIES_DOF) -> Estimate:
    """Return the `estimate` of the first row; NaN if there is none."""
    return estimate(table.iloc[0], name, dof) if len(table) else UNKNOWN


def where(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    """Return the rows that have these values."""
    return table[np.all([table[name].to_numpy() == own for name, own in values.items()], axis=0)]


def padded(table: pd.DataFrame, *columns: str, fill: Any = float("nan")) -> pd.DataFrame:
    """Return the table with these columns added, where an older release did not write them."""
    return table.assign(**{name: fill for name in columns if name not in table})


def over(top: Estimate, bottom: Estimate) -> Estimate:
    """Return the ratio of independent estimates, to first order in their errors."""
    value = top.value / bottom.value
    spread = top.minus(bottom.times(value)).times(1 / bottom.value)
    return Estimate(value, spread.error, spread.dof)


def exact(value: float) -> Estimate:
    """Return a number that has no error."""
    return Estimate(value, 0.0)


def counted(runs: int) -> str:
    """Return a number of runs in words, for a caption."""
    return "one run" if runs == 1 else f"{runs} runs"
