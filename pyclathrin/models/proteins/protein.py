"""A protein as a record: its beads, patches and bonds, and what makes them fit together."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, StrictInt, ValidationError, model_validator

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import NonNegative, Parameters, Positive
from pyclathrin.models.patchy import tables
from pyclathrin.surface.graphs import components

Place = tuple[int | str, ...]  # the keys and indices that lead to a value
MOST_ALIGNED = 0.99  # the cosine between a bond and its twist vector, as in bond_style oriented
SHORTEST_BOND = 0.05


class Misfit(ValueError):
    """A value that does not go with the rest of a protein."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(cause)
        self.place = place


def _word(name: str) -> str:
    if not (name.isascii() and name.isidentifier()) or name == "all":
        raise ValueError("a name is a word of letters, digits and underscores, other than 'all'")
    return name


def _direction(vector: tables.Vector) -> tables.Vector:
    if math.hypot(*vector) < 1e-9:
        raise ValueError("a zero vector has no direction")
    return vector


def _window(window: tuple[float, float]) -> tuple[float, float]:
    if sum(window) > math.pi:
        raise ValueError("a plateau and its ramp are in radians, and must end by pi")
    return window


_Coordinate = Annotated[float, Field(allow_inf_nan=False, ge=-1e6, le=1e6)]
Name = Annotated[str, AfterValidator(_word)]
Point = tuple[_Coordinate, _Coordinate, _Coordinate]
Direction = Annotated[Point, AfterValidator(_direction)]
Window = Annotated[tuple[NonNegative, Positive], AfterValidator(_window)]


class Bead(Parameters):
    """A sphere. Its adhesions are the depths in kT of its wells with a membrane's particles."""

    position: Point
    diameter: Positive = 1.0
    mass: Positive = tables.BEAD_MASS
    name: Name | None = None
    adhesion: NonNegative = 0.0
    cargo_adhesion: NonNegative | None = None  # to a membrane's second type; by default the same


class Patch(Parameters):
    """A binding site on a `bead`, which is an index or a name."""

    name: Name
    bead: StrictInt | str
    direction: Direction
    twist: Direction


class Bind(Parameters):
    """Two names of patches that attract. That of another protein is written PROTEIN.PATCH."""

    patches: tuple[str, str]
    epsilon: Positive
    cone: Window = tables.CONE_WINDOW
    twist: Window = tables.TWIST_WINDOW


class Bond(Parameters):
    """A joint that is at rest as the beads stand. `twists` has a twist vector for each end."""

    beads: tuple[StrictInt | str, StrictInt | str]
    k: Positive = 1600.0
    bend: NonNegative = 800.0
    twist: NonNegative = 800.0
    twists: tuple[Direction, Direction] | None = None


@lists_fields
class Protein(Parameters):
    """One kind of molecule: its beads, its patches and what they bind, and its bonds.

    The parameters are also the keys of its file; docs/proteins.md is the guide. Lengths are in σ
    and energies in kT. Vectors are in the molecule's frame, and need not have unit length.
    `Protein.parse` makes one from a dictionary.

    Examples
    --------
    >>> site = {"name": "site", "bead": 1, "direction": [1, 0, 0], "twist": [0, 0, 1]}
    >>> dimer = proteins.Protein.parse(
    ...     {
    ...         "beads": [{"position": [0, 0, 0]}, {"position": [1, 0, 0]}],
    ...         "patches": [site],
    ...         "binds": [{"patches": ["site", "site"], "epsilon": 8}],
    ...     }
    ... )
    >>> dimer.positions.shape, dimer.core
    ((2, 3), 8.0)
    """

    format_version: Literal[1] = Field(default=1, description="version of the file format")
    name: Name = Field(
        default="protein", description="name of the protein, and by default of its component"
    )
    rigid: bool = Field(
        default=True,
        description="whether it moves as one body; if not, `bonds` must connect all beads",
    )
    sigma_nm: Positive | None = Field(
        default=None,
        description="length of sigma, in nanometres, for quantities and laboratory tables",
    )
    repulsion: Positive | None = Field(
        default=None,
        description="strength of the repulsion of the beads' cores, in units of kT; by default "
        "the largest epsilon in `binds`, or 1",
    )
    beads: Annotated[tuple[Bead, ...], Field(min_length=1)] = Field(
        description="the spheres, each with a `position` and optionally a `diameter` (both in "
        "units of sigma), a `mass`, a `name`, and its `adhesion` and "
        "`cargo_adhesion` to a membrane (in units of kT)"
    )
    patches: tuple[Patch, ...] = Field(
        default=(),
        description="the binding sites, each with a `name`, a `bead` (an index or a name), a "
        "`direction` and a `twist` vector",
    )
    binds: tuple[Bind, ...] = Field(
        default=(),
        description="the attractions, each with the names of two `patches` (PROTEIN.PATCH for "
        "another protein's), a depth `epsilon` in units of kT, and optionally the "
        "windows `cone` and `twist` in radians",
    )
    bonds: tuple[Bond, ...] = Field(
        default=(),
        description="the joints, which are at rest as the beads stand, each with two `beads` "
        "and optionally the stiffnesses `k` (in units of kT/sigma^2), `bend` and "
        "`twist` (in units of kT), and a vector for each end as `twists`",
    )

    @classmethod
    def parse(cls, values: Mapping[str, Any], also_known: Any = ()) -> Self:
        """Return the protein that a dictionary describes, or raise an `InputError` for a fault.

        Parameters
        ----------
        values
            The keys of a protein's file, with their values.
        also_known
            It is not used.

        Returns
        -------
        Protein
            The protein.
        """
        try:
            return cls.model_validate(dict(values))
        except ValidationError as error:
            raise InputError(first_fault(error)[1]) from None

    def changed(self, **entries: Any) -> Self:
        """Return a copy in which some keys of its file have other values.

        Parameters
        ----------
        **entries
            The new values, such as ``name="mutant"``.

        Returns
        -------
        Protein
            The copy, which is checked like a new protein.
        """
        return self.parse(self.model_dump() | entries)

    @property
    def positions(self) -> Floats:
        """The beads' centres in σ, with shape (N, 3)."""
        return np.array([bead.position for bead in self.beads])

    @property
    def core(self) -> float:
        """The strength of its beads' repulsion, in kT."""
        return self.repulsion or max((bind.epsilon for bind in self.binds), default=1.0)

    def index_of(self, bead: int | str, place: Place = ()) -> int:
        """Return the index of a bead.

        Parameters
        ----------
        bead
            The bead's index, or a name that no other bead has.
        place
            The keys and indices that lead to this value in a file, for an error message.

        Returns
        -------
        int
            The index into `beads`, from 0.
        """
        if isinstance(bead, int):
            if not 0 <= bead < len(self.beads):
                count = len(self.beads)
                raise Misfit(place, f"there is no bead {bead}; they count from 0 to {count - 1}")
            return bead
        names = [own.name for own in self.beads]
        if bead not in names:
            raise Misfit(place, str(unknown("bead", bead, filter(None, names))))
        if names.count(bead) > 1:
            raise Misfit(place, f"several beads are named {bead!r}, so give an index")
        return names.index(bead)

    def own_patch(self, name: str) -> str | None:
        """Return which of this protein's patches a name in `binds` means.

        Parameters
        ----------
        name
            The name, as PATCH or PROTEIN.PATCH.

        Returns
        -------
        str or None
            The name of the patch alone, or None if it is another protein's.
        """
        owner, dot, patch = name.rpartition(".")
        return patch if not dot or owner == self.name else None

    def twist_faults(self, name: str, cone: tuple[float, float]) -> Iterator[tuple[int, str]]:
        """Find the patches whose twist vector lies inside a cone, where twist is undefined.

        Parameters
        ----------
        name
            The name of the patches to check.
        cone
            The plateau and the ramp of the cone, in radians.

        Yields
        ------
        tuple
            The index into `patches` of each such patch, and the words for its fault.
        """
        for k, patch in enumerate(self.patches):
            cosine = abs(tables.unit(patch.direction) @ tables.unit(patch.twist))
            if patch.name == name and cosine >= math.cos(sum(cone)):
                yield (
                    k,
                    (
                        f"the twist of the patch {name!r} lies inside its cone of {sum(cone):g} "
                        "rad, or the opposite one, where the twist angle is undefined"
                    ),
                )

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for k, patch in enumerate(self.patches):
            self.index_of(patch.bead, ("patches", k, "bead"))
        self._check_binds()
        self._check_bonds()
        return self

    def _check_binds(self) -> None:
        names, seen = {patch.name for patch in self.patches}, set()
        for k, bind in enumerate(self.binds):
            if sum(bind.cone) >= math.pi / 2:
                raise Misfit(("binds", k, "cone"), "a cone must end below pi / 2")
            own = [name for name in map(self.own_patch, bind.patches) if name is not None]
            if not own:
                raise Misfit(("binds", k, "patches"), "one of the two must be this protein's")
            for name in own:
                if name not in names:
                    raise Misfit(("binds", k, "patches"), str(unknown("patch", name, names)))
                for patch, cause in self.twist_faults(name, bind.cone):
                    raise Misfit(("patches", patch, "twist"), cause)
            if (pair := frozenset(self.own_patch(n) or n for n in bind.patches)) in seen:
                raise Misfit(("binds", k, "patches"), "these two are given twice")
            seen.add(pair)

    def _check_bonds(self) -> None:
        pairs: dict[frozenset[int], list[int]] = {}
        for k, bond in enumerate(self.bonds):
            ends = [self.index_of(end, ("bonds", k, "beads")) for end in bond.beads]
            span = np.subtract(self.beads[ends[1]].position, self.beads[ends[0]].position)
            if np.linalg.norm(span) < SHORTEST_BOND:
                raise Misfit(("bonds", k, "beads"), "its two beads are at the same place")
            if pairs.setdefault(frozenset(ends), ends) is not ends:
                raise Misfit(("bonds", k, "beads"), "these two are bonded twice")
            if any(
                abs(tables.unit(t) @ tables.unit(span)) > MOST_ALIGNED for t in bond.twists or ()
            ):
                raise Misfit(("bonds", k, "twists"), "a twist vector lies along its bond")
        piece = components(np.array([*pairs.values()], dtype=int).reshape(-1, 2), len(self.beads))
        if not self.rigid and piece.any():
            raise Misfit(
                ("beads", int(piece.astype(bool).argmax())),
                "this bead is not connected to the first. Add bonds, or write `rigid: true`",
            )


def first_fault(error: ValidationError) -> tuple[Place, str]:
    """Return the place of the first fault in a protein, and a message that names both."""
    # A misspelt key is the cause of a missing one.
    first = min(error.errors(), key=lambda own: own["type"] != "extra_forbidden")
    misfit = first.get("ctx", {}).get("error")
    place = misfit.place if isinstance(misfit, Misfit) else first["loc"]
    cause = first["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if first["type"] == "extra_forbidden":
        entries: dict[str, type[Parameters]] = {
            "beads": Bead,
            "patches": Patch,
            "binds": Bind,
            "bonds": Bond,
        }
        kind = entries[str(place[0])] if len(place) > 1 else Protein
        cause = str(unknown("key", str(place[-1]), kind.model_fields))
    elif first["type"] == "missing":
        cause = "it is missing"
    elif place == ("format_version",):
        cause = f"this pyclathrin reads version 1, not {first['input']!r}"
    elif first["type"] in ("int_type", "string_type") and {"bead", "beads"} & {*place[2:]}:
        place, cause = place[:3], "a bead is given by its index or its name"
    where = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place)
    return place, f"{where.removeprefix('.')}: {cause}" + "." * (cause[-1] not in ".?")
