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
    """Return pymbar's MBAR of `energies` in kT, by state and sample, with `counts` from each."""
    logging.getLogger("pymbar").setLevel(logging.ERROR)  # it advertises JAX on import
    import pymbar

    return pymbar.MBAR(energies, counts, solver_protocol="robust", **options)


def free_energy_profile(
    samples: pd.DataFrame, centres: ArrayLike, spring: float, bins: int | None = None
) -> pd.DataFrame:
    """Return the table of `Run.free_energy`.

    Parameters
    ----------
    samples
        With the columns `step`, `state` and `coordinate`.
    centres, spring
        State k has the bias spring (coordinate − centres[k])² / 2, in kT.
    bins
        The number of rows; by default two for each window that has samples.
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
