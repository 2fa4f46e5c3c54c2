"""The Monte Carlo of the exchange, on plain arrays."""

import numpy as np
from scipy.special import erfcinv

from pyclathrin.core.arrays import Floats, Ints


def swap_probabilities(energies: Floats) -> Floats:
    """Return that of each pair of neighbours. `energies[a, b]` is state a's replica at value b."""
    own = np.diagonal(energies)
    cost = np.diagonal(energies, 1) + np.diagonal(energies, -1) - own[:-1] - own[1:]
    return np.asarray(np.exp(-np.maximum(cost, 0)))


def path(columns: int, states: int, round_number: int) -> Ints:
    """Return the states in the order in which neighbours swap in this round.

    The states of two parameters are numbered to and fro along the rows of their grid. Every other
    two rounds the path goes up and down its columns instead.
    """
    grid = np.arange(states).reshape(-1, columns)
    if len(grid) == 1 or round_number % 4 < 2:
        return grid.ravel()
    grid[1::2] = grid[1::2, ::-1].copy()
    grid[:, 1::2] = grid[::-1, 1::2].copy()
    return grid.T.ravel()


def swapped(replicas: Ints, probabilities: Floats, seed: int, round_number: int) -> Ints:
    """Return the replica in each state after one round.

    Even and odd pairs take turns, which carries a replica along the ladder much faster than a
    random choice would (Okabe et al. 2001).
    """
    accepted = (
        np.random.default_rng([seed, round_number]).random(len(probabilities)) < probabilities
    )
    after = replicas.copy()
    for low in range(round_number % 2, len(probabilities), 2):
        if accepted[low]:
            after[[low, low + 1]] = replicas[[low + 1, low]]
    return after


def evened(values: Floats, acceptance: Floats) -> Floats:
    """Return values with the same ends and, as far as `acceptance` tells, equal acceptance.

    For normal energies, the acceptance is erfc of a length that adds along the ladder.
    """
    lengths = np.concatenate([[0], np.cumsum(erfcinv(np.clip(acceptance, 1e-12, 0.999)))])
    return np.asarray(np.interp(np.linspace(0, lengths[-1], len(values)), lengths, values))
