"""A triskelion's shape and patches, and the file that holds them."""

import json
import os
import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field, model_validator
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Finite, Parameters, checked
from pyclathrin.io.text import read_json, replace_text
from pyclathrin.models.patchy import tables
from pyclathrin.models.patchy.tables import Vector, unit

_Vector = tuple[Finite, Finite, Finite]
Pucker = Annotated[float, Field(ge=45, le=135)]
THIRDS = Rotation.from_rotvec(np.outer([0, 1, 2], 2 * np.pi / 3 * tables.AXIS))


class BondType(NamedTuple):
    label: str
    inner: str
    outer: str
    outward: Vector  # in the inner bead's frame
    inward: Vector  # in the outer bead's frame


@lists_fields
class Shape(Parameters):
    """The shape and the patches of a triskelion: the paper's Tables 1 and 2, or other values.

    The hub is bead A, and each leg has the beads B, C, D and E. Vectors are in the frame of their
    bead, and need not have unit length. `patchy.PUBLISHED` is the paper's shape.

    Examples
    --------
    >>> round(patchy.PUBLISHED.pucker, 1)
    97.9
    >>> patchy.PUBLISHED.with_pucker(90).write("flat.json")
    >>> round(patchy.Shape.read("flat.json").pucker, 1)
    90.0
    """

    format_version: Literal[1] = Field(default=1, description="version of the file format")
    bond_length: Annotated[float, Field(ge=0.1, le=10)] = Field(
        description="rest length of every bond, in units of sigma"
    )
    outward: dict[str, list[_Vector]] = Field(
        description="for each bead, the directions of its bonds away from the hub: three for A, "
        "none for E, and one for each of the others"
    )
    bond_twists: dict[str, _Vector] = Field(
        description="for each bead, the vector by which the twist of its bonds is measured; "
        "that of A is also the threefold axis, which points into a cage"
    )
    patches: dict[str, _Vector] = Field(
        description="direction of each of the patches B1, B2, C1, C2, D1 and E1"
    )
    patch_twists: dict[str, _Vector] = Field(
        description="for each of the beads B to E, the vector by which the twist of its patches "
        "is measured"
    )

    @classmethod
    def from_leg(
        cls,
        bond_length: float,
        bonds: ArrayLike,
        patches: Mapping[str, ArrayLike],
        patch_twists: Mapping[str, ArrayLike],
    ) -> Self:
        """Return the unstrained triskelion that has three copies of one leg.

        Parameters
        ----------
        bond_length
            The rest length of every bond, in σ.
        bonds
            The directions of the first leg's bonds, from the hub outward, with shape (4, 3).
        patches
            The direction of each patch, by its name: B1, B2, C1, C2, D1 and E1.
        patch_twists
            The twist vector of the patches of each of the beads B, C, D and E.

        Returns
        -------
        Shape
            The shape, with unit vectors that are rounded to five decimals.
        """
        directions = [unit(bond) for bond in np.asarray(bonds)]
        twists = [tables.AXIS]
        for inward, outward in zip(directions, [*directions[1:], directions[-1]], strict=True):
            # Untwisted along the inner bond, and as nearly normal to both bonds as can be.
            twist = np.cross(np.cross(twists[-1], inward), inward + outward)
            twists.append(
                unit(twist * np.sign(twist @ np.cross(np.cross(inward, twists[-1]), inward)))
            )
        legs = [THIRDS.apply(directions[0]), *([own] for own in directions[1:]), []]
        return cls.parse(
            {
                "bond_length": round(float(bond_length), 5),
                "outward": {
                    b: list(map(_rounded, own)) for b, own in zip(tables.BEADS, legs, strict=True)
                },
                "bond_twists": dict(zip(tables.BEADS, map(_rounded, twists), strict=True)),
                "patches": {name: _rounded(patches[name]) for name in tables.PATCHES},
                "patch_twists": {bead: _rounded(patch_twists[bead]) for bead in tables.PATCH_TWIST},
            }
        )

    @classmethod
    def read(cls, file: str | os.PathLike[str]) -> Self:
        """Read a shape from a file.

        Parameters
        ----------
        file
            A JSON file from `write` or from `pyclathrin design`.

        Returns
        -------
        Shape
            The shape that the file holds.
        """
        record = read_json(Path(file))
        try:
            return cls.parse(record)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None

    def write(self, file: str | os.PathLike[str]) -> None:
        """Write the JSON file that every builder takes as its `shape`.

        Parameters
        ----------
        file
            Where to write it. An existing file is replaced.
        """
        text = json.dumps(self.model_dump(), indent=2)
        a_line_for_each_vector = re.sub(r"\[[^][]*\]", lambda m: json.dumps(json.loads(m[0])), text)
        replace_text(Path(file), a_line_for_each_vector + "\n")

    @model_validator(mode="after")
    def _check(self) -> Self:
        expected: dict[str, Mapping[str, Any]] = {
            "outward": tables.OUTWARD,
            "bond_twists": tables.BOND_TWIST,
            "patches": tables.PATCHES,
            "patch_twists": tables.PATCH_TWIST,
        }
        for name, published in expected.items():
            given = getattr(self, name)
            if given.keys() != published.keys():
                raise ValueError(f"{name} must have exactly the entries {', '.join(published)}")
            for key, value in given.items():
                if np.shape(value) != np.shape(published[key]):
                    raise ValueError(f"{name}.{key} must hold {len(published[key])} vectors")
                if (np.linalg.norm(np.reshape(value, (-1, 3)), axis=1) == 0).any():
                    raise ValueError(f"{name}.{key} has zero length")
        axis, legs = unit(self.bond_twists["A"]), [unit(leg) for leg in self.outward["A"]]
        thirds = Rotation.from_rotvec(np.outer([0, 1, 2], 2 * np.pi / 3 * axis))
        if not np.allclose(thirds.apply(legs[0]), legs, atol=1e-3):
            raise ValueError("outward.A must be turns by 120 and 240 degrees about bond_twists.A")
        return self

    @property
    def bond_types(self) -> list[BondType]:
        """The label, the two beads and the two bending vectors of each of the six types of bond."""
        found = []
        for label in tables.BOND_LABELS:
            inner, outer, leg = label[0], label[1], int(label[2:] or 1) - 1
            x, y, z = self.outward[inner][0]
            found.append(BondType(label, inner, outer, self.outward[inner][leg], (-x, -y, -z)))
        return found

    @property
    def leg(self) -> Floats:
        """The unit directions of the first leg's four bonds, with shape (4, 3)."""
        return np.array([unit(self.outward[bead][0]) for bead in "ABCD"])

    @property
    def pucker(self) -> float:
        """The angle in degrees between a leg's first bond and the axis that leaves a cage."""
        return float(np.degrees(np.arccos(-self.leg[0] @ unit(self.bond_twists["A"]))))

    def with_pucker(self, pucker: float) -> Self:
        """Return the shape whose legs are turned about the hub, each as a whole, to a new pucker.

        Parameters
        ----------
        pucker
            The new pucker in degrees, from 45 to 135. At 90 the hub's three bonds lie in a plane.

        Returns
        -------
        Shape
            The new shape.
        """
        change = np.radians(checked("pucker", pucker, Pucker) - self.pucker)
        axis = unit(self.bond_twists["A"])
        hinges = [Rotation.from_rotvec(change * unit(np.cross(v, axis))) for v in self.outward["A"]]

        def turned(vectors: Mapping[str, Any]) -> dict[str, Any]:
            return {k: hinges[0].apply(v).round(5).tolist() if v else v for k, v in vectors.items()}

        hub = [_rounded(hinge.apply(v)) for hinge, v in zip(hinges, self.outward["A"], strict=True)]
        return self.parse(
            {
                "bond_length": self.bond_length,
                "outward": turned(self.outward) | {"A": hub},
                "bond_twists": turned(self.bond_twists) | {"A": self.bond_twists["A"]},
                "patches": turned(self.patches),
                "patch_twists": turned(self.patch_twists),
            }
        )

    @cached_property
    def rest_rotations(self) -> Rotation:
        """How each of the 13 beads is turned in the hub's frame."""
        # Turns of 120 degrees about the axis, up to the rounding of the hub's bending vectors.
        axis = unit(self.bond_twists["A"])
        thirds = [
            Rotation.align_vectors([unit(own), axis], [self.leg[0], axis], weights=[np.inf, 1])[0]
            for own in self.outward["A"]
        ]
        return Rotation.concatenate(thirds)[np.repeat([0, 0, 1, 2], [1, 4, 4, 4])]

    @cached_property
    def rest_positions(self) -> Floats:
        """The positions of the 13 beads at rest in the hub's frame, with shape (13, 3), in σ."""
        leg = self.bond_length * np.cumsum(self.leg, axis=0)
        return np.asarray(self.rest_rotations.apply(np.vstack([np.zeros(3), leg, leg, leg])))

    def beads_of(self, hubs: Floats, poses: Rotation) -> tuple[Floats, Floats]:
        """Return the beads of triskelia that have this shape and are at rest.

        Parameters
        ----------
        hubs
            The positions of the hubs, with shape (N, 3), in σ.
        poses
            The N orientations of the hubs, as one SciPy `Rotation`.

        Returns
        -------
        positions : ndarray
            The positions of the beads, with shape (13 N, 3), in σ.
        rotations : ndarray
            Their rotation matrices, with shape (13 N, 3, 3).
        """
        matrices = poses.as_matrix()
        positions = hubs[:, None] + self.rest_positions @ matrices.transpose(0, 2, 1)
        rotations = matrices[:, None] @ self.rest_rotations.as_matrix()
        return positions.reshape(-1, 3), rotations.reshape(-1, 3, 3)

    def site(self, patch: str) -> Floats:
        """Return a patch's direction and its twist vector, in the frame of its bead.

        Parameters
        ----------
        patch
            The name of the patch, such as "B1".

        Returns
        -------
        ndarray
            The two unit vectors as rows, with shape (2, 3).
        """
        return np.array([unit(self.patches[patch]), unit(self.patch_twists[patch[0]])])


def _rounded(vector: ArrayLike) -> list[float]:
    """To five decimals, as in the decks."""
    return [round(float(value), 5) for value in unit(vector)]


def _read_if_path(value: Any) -> Any:
    return Shape.read(value) if isinstance(value, str | os.PathLike) else value


ShapeOrFile = Annotated[Shape | None, BeforeValidator(_read_if_path)]

PUBLISHED = Shape(
    bond_length=tables.BOND_LENGTH,
    outward=tables.OUTWARD,
    bond_twists=tables.BOND_TWIST,
    patches=tables.PATCHES,
    patch_twists=tables.PATCH_TWIST,
)
