"""The pair interactions of several models together, whichever of them comes first."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.model import Coefficients, Component, ParticleType

EXCLUDED_VOLUME = "lj/cut"


def named_pairs(components: Sequence[Component]) -> list[Coefficients]:
    """Return what the models say about pairs of types. Two that name one pair must agree."""
    found: dict[frozenset[str], tuple[Component, Coefficients]] = {}
    for a, b in combinations_with_replacement(components, 2):
        for own, other in [(a, b)] if a is b else [(a, b), (b, a)]:
            # Within one answer the last entry for a pair counts, as in LAMMPS.
            answer = {frozenset(p.types): p for p in own.model.pair_coefficients(own.name, other)}
            for types, pair in answer.items():
                author, earlier = found.setdefault(types, (own, pair))
                if not _same_law(earlier, pair):
                    raise _conflict(author, earlier, own, pair)
                found[types] = author, earlier._replace(energy=min(earlier.energy, pair.energy))
    return [pair for _, pair in found.values()]


def all_pairs(components: Sequence[Component], kinds: Sequence[ParticleType]) -> list[Coefficients]:
    """Return the `named_pairs`, and a WCA repulsion of 1 kT for every other pair of `kinds`."""
    found, labels = named_pairs(components), [kind.label for kind in kinds]
    if strays := [label for pair in found for label in pair.types if label not in labels]:
        raise unknown("particle type in pair_coefficients", strays[0], labels)
    named = {frozenset(pair.types) for pair in found}
    for i, j in combinations_with_replacement(kinds, 2):
        if frozenset((i.label, j.label)) not in named:
            sigma = (i.diameter + j.diameter) / 2
            wca = f"1.0 {sigma} {2 ** (1 / 6) * sigma}"
            found.append(Coefficients((i.label, j.label), EXCLUDED_VOLUME, wca, "excluded_volume"))
    return found


def same_words(first: Sequence[str], second: Sequence[str]) -> bool:
    """Return whether two commands say the same, however their numbers are spelt or rounded."""

    def same(a: str, b: str) -> bool:
        try:
            return a == b or math.isclose(float(a), float(b), rel_tol=1e-12)
        except ValueError:
            return False

    return len(first) == len(second) and all(map(same, first, second))


def _same_law(a: Coefficients, b: Coefficients) -> bool:
    def words(pair: Coefficients) -> list[str]:
        # Each continued line describes one of the two types, so their order is free.
        head, *continued = (line.split() for line in pair.arguments.split("&\n"))
        return [*pair.style.split(), *head, *(word for line in sorted(continued) for word in line)]

    return same_words(words(a), words(b))


def _conflict(a: Component, first: Coefficients, b: Component, second: Coefficients) -> InputError:
    laws = [" ".join(f"{p.style} {p.arguments}".replace("&", "").split()) for p in (first, second)]
    return InputError(
        f"The pair {' '.join(first.types)} is given two interactions: '{laws[0]}' by {a.name!r}, "
        f"and '{laws[1]}' by {b.name!r}. Let only one of them name it, or make both agree."
    )
