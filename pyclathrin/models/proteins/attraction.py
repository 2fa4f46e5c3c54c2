"""Which patches of two kinds of bead attract: as a pair_coeff command, and to find links."""

from itertools import product
from typing import NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.proteins.kinds import BeadKind
from pyclathrin.models.proteins.protein import Bind, Protein


class Side(NamedTuple):
    """One of two components that meet."""

    name: str
    protein: Protein
    strength: float


class Rule(NamedTuple):
    """A line of `binds`, with the patches of the first side and of the second."""

    first: str
    second: str
    bind: Bind
    epsilon: float


def rules_between(a: Side, b: Side) -> list[Rule]:
    """Return what either protein says about the other, or a protein about itself."""
    found = _said_by(a, b)
    if a.name == b.name:
        return found
    more = [rule._replace(first=rule.second, second=rule.first) for rule in _said_by(b, a)]
    for first, second in {rule[:2] for rule in found} & {rule[:2] for rule in more}:
        raise InputError(
            f"Both {a.name!r} and {b.name!r} say how {a.name}.{first} binds {b.name}.{second}. "
            "Keep that line of `binds` in one of them."
        )
    return found + more


def _said_by(author: Side, other: Side) -> list[Rule]:
    found = []
    for bind in author.protein.binds:
        own, partner = sorted(bind.patches, key=lambda name: not author.protein.own_patch(name))
        owner, _, patch = partner.rpartition(".")
        if (author.name if author.protein.own_patch(partner) else owner) != other.name:
            continue
        if patch not in (names := {site.name for site in other.protein.patches}):
            raise InputError(f"{author.name!r} binds {partner}. {unknown('patch', patch, names)}")
        for _, cause in other.protein.twist_faults(patch, bind.cone):
            raise InputError(f"{author.name!r} binds {partner}, but {cause}.")
        found.append(Rule(own.rpartition(".")[2], patch, bind, author.strength * bind.epsilon))
    return found


class Group(NamedTuple):
    """Each of the `first` sites attracts each of the `second`."""

    first: Floats
    second: Floats
    rule: Rule


class Attraction(NamedTuple):
    """The law of two kinds of bead."""

    core: float  # its strength, in kT
    sigma: float
    groups: list[Group]

    @classmethod
    def between(
        cls, a: BeadKind, b: BeadKind, rules: list[Rule], core: float, one_protein: bool
    ) -> "Attraction":
        """Return it for a kind of the first side of the `rules`, and one of the second."""
        groups = [
            Group(a.sites_of(first), b.sites_of(second), rule)
            for rule in rules
            for first, second in dict.fromkeys([rule[:2], *[rule[1::-1]] * one_protein])
            if first in a.patches and second in b.patches
        ]
        return cls(core, (a.bead.diameter + b.bead.diameter) / 2, groups)

    def arguments(self, labels: tuple[str, str]) -> str:
        """Return what follows the two types in their pair_coeff command."""
        alike = labels[0] == labels[1]
        # For a type with itself, `partner` stands for both ways round.
        groups = {g.rule: g for g in self.groups}.values() if alike else self.groups
        lines = [f"epsilon {self.core:.15g} sigma {self.sigma:.15g}"]
        for first, second, rule in groups:
            windows = "cone {} {} twist {} {}".format(*rule.bind.cone, *rule.bind.twist)
            lines.append(
                "also " * (len(lines) > 1) + f"depth {rule.epsilon / self.core:.15g} {windows}"
            )
            lines += [site_words("patch", labels[0], site) for site in first]
            if not (alike and rule.first == rule.second):
                lines += [site_words("partner" if alike else "patch", labels[1], s) for s in second]
        return " &\n    ".join(lines)

    def are_bound(self, separations: Floats, turns_i: Floats, turns_j: Floats) -> np.ndarray:
        """Return which pairs of beads count as linked, as compute patchy/links has it."""
        scaled = separations / self.sigma
        energy = self.core * contacts.repulsion(scaled)[0]
        for first, second, rule in self.groups:
            for i, j in product(first, second):
                sites = i @ turns_i.swapaxes(1, 2), j @ turns_j.swapaxes(1, 2)
                found = contacts.attraction(scaled, *sites, rule.bind.cone, rule.bind.twist)
                energy += rule.epsilon * found.energy
        shallowest = min(group.rule.epsilon for group in self.groups)
        return np.asarray(energy < -tables.LINK_THRESHOLD * shallowest)


def site_words(keyword: str, label: str, site: Floats) -> str:
    """Return a keyword with its type, its direction and its twist vector."""
    vectors = (" ".join(f"{value:.12g}" for value in row) for row in site.round(12) + 0.0)
    return f"{keyword} {label}  {'  '.join(vectors)}"
