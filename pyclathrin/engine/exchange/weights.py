"""Multicanonical weights: state k samples exp(-U + w_k(X)), where a fix reports X."""

from collections.abc import Sequence

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import SimulationError
from pyclathrin.core.parameters import Parameters

MOST_NODES = 20_000


class Weights(Parameters):
    """Linear between the nodes, which are whole multiples of `spacing`, and zero beyond them."""

    spacing: float
    first_node: int = 0
    values: list[list[float]]  # by state and node

    @property
    def nodes(self) -> Floats:
        return self.spacing * (self.first_node + np.arange(len(self.values[0]), dtype=float))

    def at(self, coordinate: float) -> Floats:
        """Return the weight in each state."""
        return np.array([np.interp(coordinate, self.nodes, own) for own in self.values])

    def command(self, fix: str, state: int) -> str:
        numbers = (float(self.nodes[0]), self.spacing, *self.values[state])
        return f"fix_modify {fix} weights {' '.join(map(repr, numbers))}"

    def flattened(self, visits: Sequence[Sequence[float]]) -> "Weights":
        """Return w - ln(1 + histogram) of each state's visits: the unvisited stays as it is."""
        places = np.asarray(visits) / self.spacing
        first = min(self.first_node, int(np.floor(places.min())) - 1)
        end = max(self.first_node + len(self.values[0]), int(np.floor(places.max())) + 3)
        if end - first > MOST_NODES:
            raise SimulationError(
                f"The weights would need {end - first} nodes, as their coordinate reached "
                f"{self.spacing * places.flat[np.abs(places).argmax()]:g}. Raise weight_spacing."
            )
        before = self.first_node - first
        padded = np.pad(self.values, [(0, 0), (before, end - first - before - len(self.values[0]))])
        for own, seen in zip(padded, places - first, strict=True):
            below = np.floor(seen).astype(int)
            shares = np.concatenate([below + 1 - seen, seen - below])
            own -= np.log1p(np.bincount(np.concatenate([below, below + 1]), shares, len(own)))
        return Weights(spacing=self.spacing, first_node=first, values=padded.tolist())
