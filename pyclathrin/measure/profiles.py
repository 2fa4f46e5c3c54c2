"""The free energy along a coordinate, from samples under harmonic umbrellas."""

import logging
import warnings
from typing import Annotated, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.interpolate import make_interp_spline

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import checked

BLOCKS = 20  # of time, each of which the jackknife leaves out once
MOST_SAMPLES = 3000  # of a window; closer ones are hardly independent, and would only cost time
LEAST_OVERLAP = 0.03  # of neighbouring windows (Klimovich, Shirts and Mobley 2015)
DISAGREEMENT = 4.5  # errors between the halves, which chance gives at one row in 3000
REFINEMENTS = 3


def mbar(energies: Floats, counts: ArrayLike, **options: Any) -> Any:
    """Solve for the free energies of several states by the multistate Bennett method (MBAR).

    Parameters
    ----------
    energies
        The energy of each of N samples in each of K states, shape (K, N), in kT. The samples are in
        the order of the states that they were drawn from.
    counts
        The number of samples from each state, shape (K,).
    options
        Further arguments of `pymbar.MBAR`.

    Returns
    -------
    pymbar.MBAR
        The solution. Its `f_k` has each state's free energy less that of the first, in kT.

    Examples
    --------
    The second state is the first one raised by 2 kT.

    >>> x = np.random.default_rng(1).normal(size=100)
    >>> profiles.mbar(np.array([x**2 / 2, x**2 / 2 + 2]), [50, 50]).f_k.round(2).tolist()
    [0.0, 2.0]
    """
    logging.getLogger("pymbar").setLevel(logging.ERROR)  # it advertises JAX on import
    import pymbar

    return pymbar.MBAR(energies, counts, solver_protocol="robust", **options)


def free_energy_profile(
    samples: pd.DataFrame, centres: ArrayLike, spring: float, bins: int | None = None
) -> pd.DataFrame:
    """Compute the free energy along a coordinate from samples under harmonic umbrellas.

    The samples are reweighted by MBAR. The errors are from a jackknife over 20 blocks of time, or
    over 5 if that gives more. It warns where neighbouring windows do not overlap, and where the two
    halves of the samples disagree.

    Parameters
    ----------
    samples
        A table with the columns `step`, `state` and `coordinate`. It needs at least two states and
        40 different steps.
    centres
        The centre of each window, shape (K,), in the unit of the coordinate.
    spring
        The stiffness in kT per square of that unit. State k has the bias spring (coordinate −
        centres[k])² / 2.
    bins
        The number of rows; by default two for each window that has samples. A bin with too few
        samples is left out.

    Returns
    -------
    DataFrame
        The table of `Run.free_energy`: the `coordinate` in the middle of each bin, the
        `free_energy` in kT above its lowest value, and its standard `error` in kT.

    Examples
    --------
    A free energy that rises by 2 kT per unit shifts the samples of each window by −2 / spring.

    >>> import pandas as pd
    >>> centres, state = np.array([0.0, 0.5, 1.0, 1.5]), np.tile(range(4), 1000)
    >>> values = np.random.default_rng(1).normal(centres[state] - 2 / 10, 10**-0.5)
    >>> samples = pd.DataFrame({"step": np.arange(4000) // 4, "state": state, "coordinate": values})
    >>> profiles.free_energy_profile(samples, centres, spring=10, bins=3).round(1)
       coordinate  free_energy  error
    0         0.1          0.0    0.0
    1         0.5          1.0    0.0
    2         1.0          2.1    0.1
    """
    steps, rank = np.unique(samples["step"], return_inverse=True)
    if len(steps) < 2 * BLOCKS:
        raise InputError(f"a free energy needs {2 * BLOCKS} samples of a window, not {len(steps)}.")
    kept = rank % -(-len(steps) // MOST_SAMPLES) == 0
    sampled, state = np.unique(samples["state"][kept], return_inverse=True)
    values, block = samples["coordinate"].to_numpy()[kept], rank[kept] * BLOCKS // len(steps)
    order, places = np.argsort(state, kind="stable"), np.asarray(centres, dtype=float)[sampled]
    values, block, state = values[order], block[order], state[order]
    if len(places) < 2:
        raise InputError("a free energy needs samples of two windows or more.")

    means = np.bincount(state, values) / np.bincount(state)
    count = checked("bins", 2 * len(places) if bins is None else bins, Annotated[int, Field(ge=2)])
    # The quartiles keep the range open where the windows have not yet moved apart.
    ends = np.append(means, np.quantile(values, [0.25, 0.75]))
    edges = np.linspace(ends.min(), ends.max(), count + 1)
    energies = spring / 2 * (values - places[:, None]) ** 2
    # The mean force of the springs gives a first guess, without which steep profiles are slow.
    forces = spring * (places - means)
    guess = np.append(0, np.cumsum(np.diff(places) * (forces[1:] + forces[:-1]) / 2))
    whole = mbar(energies, np.bincount(state), initial_f_k=guess)
    _warn_of_gaps(whole.compute_overlap()["matrix"], places)

    def profile(chosen: np.ndarray, solved: Any) -> Floats:
        logs = np.log(solved.N_k, where=solved.N_k > 0, out=np.full(len(places), -np.inf))
        weights = -np.logaddexp.reduce((solved.f_k + logs)[:, None] - energies[:, chosen], axis=0)
        return _at_middles(values[chosen], weights, edges)

    def without(left_out: int) -> Floats:
        chosen = block != left_out
        counts = np.bincount(state[chosen], minlength=len(places))
        return profile(chosen, mbar(energies[:, chosen], counts, initial_f_k=whole.f_k))

    found, partial = profile(block >= 0, whole), np.array([without(k) for k in range(BLOCKS)])
    seen = np.isfinite(partial).all(axis=0)
    if seen.sum() < 2:
        raise InputError("too few values were sampled more than once for a profile. Run longer.")
    middles, found, partial = (edges[1:] + edges[:-1])[seen] / 2, found[seen], partial[:, seen]
    # What each block alone would give, to first order, but for a constant.
    alone = -(BLOCKS - 1) * (partial - partial.mean(axis=1, keepdims=True))
    _warn_of_drift(alone, middles)
    # Fewer and longer blocks show a correlation that outlasts the short ones.
    errors = [_error(alone), _error(alone.reshape(5, -1, len(found)).mean(axis=1))]
    return pd.DataFrame(
        {"coordinate": middles, "free_energy": found - found.min(), "error": np.max(errors, axis=0)}
    )


def _error(blocks: Floats) -> Floats:
    return np.asarray(blocks.std(axis=0, ddof=1) / np.sqrt(len(blocks)))


def _at_middles(values: Floats, log_weights: Floats, edges: Floats) -> Floats:
    """Return the free energy in the middle of each bin, and infinity in an empty one.

    A bin's weight comes mostly from its lower end. So each sample is carried to the middle along
    the profile of the pass before.
    """
    bin_of: Ints = np.digitize(values, edges) - 1
    inside = (bin_of >= 0) & (bin_of < len(edges) - 1)
    values, log_weights, bin_of = values[inside], log_weights[inside], bin_of[inside]
    middles, shift = (edges[1:] + edges[:-1]) / 2, np.zeros(len(values))
    for _ in range(1 + REFINEMENTS):
        found = np.full(len(middles), -np.inf)
        np.logaddexp.at(found, bin_of, log_weights + shift)
        if (seen := np.isfinite(found)).sum() < 2:
            break
        curve = make_interp_spline(middles[seen], -found[seen], k=min(2, seen.sum() - 1))
        shift = curve(values) - curve(middles[bin_of])
    return -found


def _warn_of_gaps(overlap: Floats, centres: Floats) -> None:
    gaps = np.flatnonzero(np.minimum(overlap.diagonal(1), overlap.diagonal(-1)) < LEAST_OVERLAP)
    if len(gaps):
        pairs = ", ".join(f"{centres[k]:g} and {centres[k + 1]:g}" for k in gaps)
        warnings.warn(
            f"The windows at {pairs} do not overlap, so the free energy across them is not known. "
            "Put windows between them, or weaken the spring.",
            stacklevel=5,
        )


def _warn_of_drift(alone: Floats, middles: Floats) -> None:
    first, second = np.split(alone, 2)
    change = second.mean(axis=0) - first.mean(axis=0)
    excess = np.abs(change) - DISAGREEMENT * np.hypot(_error(first), _error(second))
    if excess.max() > 0:
        worst = excess.argmax()
        warnings.warn(
            f"The two halves of the run disagree, by {abs(change[worst]):.2g} kT at "
            f"{middles[worst]:.3g}, so the windows have not settled. Run longer, and raise "
            "settle_steps.",
            stacklevel=5,
        )
