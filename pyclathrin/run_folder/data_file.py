"""LAMMPS data files for atom_style hybrid molecular ellipsoid."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core import additions
from pyclathrin.core.arrays import Floats, Ints, wrap
from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Component
from pyclathrin.io.text import number_table, read_text

TITLE = "LAMMPS data file from pyclathrin, format 1"
ROOM_FOR_FLIPS = 12
ROOM_FOR_CLICKS = 2
_ALL_TYPES = re.compile(
    r"# With the spare ones, it has (\d{1,4}) atom, (\d{1,4}) bond and (\d{1,4}) "
)


def data_file_text(system: Configuration, origin: Sequence[float] = (0, 0, 0)) -> str:
    """Return the data file of `system`, with every digit, and its box's corner at `origin`.

    The header counts only the models' types. Those of a deck's own additions are the spare ones
    that the same deck asks read_data for.
    """
    ids = np.arange(1, len(system) + 1)
    models, shapes = additions.models_of(system), _shapes(system)
    shaped = shapes[:, 0] > 0
    densities = system.masses / _volumes(shapes)
    lines = [TITLE, ""]
    if additions.additions_of(system):
        counts = "{} atom, {} bond and {} angle types".format(*additions.type_counts(system))
        lines.insert(1, f"# With the spare ones, it has {counts}.")
    lines += [f"{len(system)} atoms", f"{shaped.sum()} ellipsoids"]
    lines += [f"{len(models.type_labels)} atom types"]
    lines += [f"{len(system.bonds)} bonds", f"{len(models.bond_labels)} bond types"]
    lines += [f"{len(system.angles)} angles", f"{len(models.angle_labels)} angle types"]
    if len(system.triangles):
        most = np.bincount(system.angles[:, 1]).max()  # LAMMPS keeps an angle at its middle atom
        lines += [f"{max(ROOM_FOR_FLIPS - most, 0)} extra angle per atom"]
    if system.changes_topology:
        lines += [f"{ROOM_FOR_CLICKS} extra bond per atom"]
    lines += [""]
    sides = zip("xyz", origin, system.box.tolist(), strict=True)
    lines += [f"{low!r} {low + side!r} {a}lo {a}hi" for a, low, side in sides]
    # Without these, write_data would write masses of zero, which read_data refuses.
    masses = np.array([kind.mass for kind in models.particle_types])
    type_ids = np.arange(1, len(masses) + 1)
    lines += _section("Masses # unused: LAMMPS takes the densities in Atoms", type_ids, masses)
    lines += _section(
        "Atoms # hybrid",
        *(ids, system.types + 1, *(system.positions + origin).T, system.molecules + 1),
        *(shaped.astype(np.int64), densities, *system.images.T),
    )
    lines += _section("Velocities", ids, *system.velocities.T, *system.angular_momenta.T)
    lines += _section("Ellipsoids", ids[shaped], *shapes[shaped].T, *system.quaternions[shaped].T)
    for title, members, types in (
        ("Bonds", system.bonds, system.bond_types),
        ("Angles", system.angles, system.angle_types),
    ):
        if len(types):
            lines += _section(title, np.arange(1, len(types) + 1), types + 1, *(members + 1).T)
    return "\n".join(lines) + "\n"


def _shapes(system: Configuration) -> Floats:
    """Return three diameters for each particle, from which LAMMPS takes its inertia."""
    kinds = additions.models_of(system).particle_types
    shapes = [3 * (np.sqrt(10 * kind.inertia / kind.mass),) for kind in kinds]
    for component in system.components:
        if isinstance(component.model, additions.Additions):
            shapes += [body.diameters for body in component.model.bodies.values()]
    return np.array(shapes)[system.types]


def _volumes(shapes: Floats) -> Floats:
    """Return what turns a density into a mass. That of a point particle is its mass already."""
    x, y, z = shapes.T
    return np.where(x > 0, np.pi / 6 * np.where((x == y) & (y == z), x**3, x * y * z), 1.0)


def _section(title: str, *columns: NDArray[Any]) -> Iterator[str]:
    yield f"\n{title}\n"
    for row in zip(*(column.tolist() for column in columns), strict=True):
        yield " ".join(map(repr, row))


def read_data_file(path: Path, components: tuple[Component, ...]) -> Configuration:
    """Read a file of ours or of LAMMPS's write_data, whose types are those of `components`."""
    file = _DataFile(path)
    atoms = file.by_id("Atoms", "atoms", (8, 11))
    ids = atoms[:, 0]
    origin, box = file.box()
    positions, images = wrap(atoms[:, 2:5] - origin, box)
    if atoms.shape[1] == 11:
        images += atoms[:, 8:].astype(np.int64)

    def rows_of(section: str, atom_ids: Floats) -> Ints:
        found = np.minimum(np.searchsorted(ids, atom_ids), len(ids) - 1)
        if len(strays := atom_ids[ids[found] != atom_ids]):
            raise InputError(f"{path}: {section} names atom {strays[0]:g}, which is not in Atoms.")
        return found.astype(np.int64)

    motion = np.zeros((len(ids), 6))
    if "Velocities" in file.sections:
        table = file.by_id("Velocities", "atoms", (7,))
        motion[rows_of("Velocities", table[:, 0])] = table[:, 1:]
    quaternions = np.zeros((len(ids), 4))
    table = file.by_id("Ellipsoids", "ellipsoids", (8,))
    quaternions[rows_of("Ellipsoids", table[:, 0])] = table[:, 4:]
    force_field = models = ForceField(components=components)
    if file.all_type_counts:
        shapes = np.zeros((len(ids), 3))
        shapes[rows_of("Ellipsoids", table[:, 0])] = table[:, 1:4]
        force_field = additions.with_additions(models, file.all_type_counts, _bodies(atoms, shapes))
        quaternions[(atoms[:, 1] > len(models.type_labels)) & ~shapes.any(axis=1), 0] = 1
    norms = np.linalg.norm(quaternions, axis=1, keepdims=True)
    if norms.min() == 0:
        raise InputError(f"{path}: atom {ids[norms.argmin()]:g} has no orientation in Ellipsoids.")
    bonds, angles = file.connections("Bonds", 2), file.connections("Angles", 3)

    system = Configuration(
        box=box,
        components=force_field.components,
        types=atoms[:, 1].astype(np.int64) - 1,
        molecules=atoms[:, 5].astype(np.int64) - 1,
        positions=positions,
        images=images,
        quaternions=quaternions / norms,
        velocities=motion[:, :3],
        angular_momenta=motion[:, 3:],
        bonds=rows_of("Bonds", bonds[:, 2:]),
        bond_types=bonds[:, 1].astype(np.int64) - 1,
        angles=rows_of("Angles", angles[:, 2:]),
        angle_types=angles[:, 1].astype(np.int64) - 1,
    )
    labels = models.type_labels
    if (
        file.count("atom types") != len(labels)
        or not np.isin(system.types, range(len(system.type_labels))).all()
    ):
        raise InputError(f"{path}: expected the {len(labels)} atom types {', '.join(labels)}.")
    return system


def _bodies(atoms: Floats, shapes: Floats) -> dict[int, additions.Body]:
    """Return the mass and shape of each type, from its first atom."""
    masses = atoms[:, 7] * _volumes(shapes)
    return {
        int(number): additions.Body(masses[row], tuple(shapes[row]))
        for number, row in zip(*np.unique(atoms[:, 1], return_index=True), strict=True)
    }


class _DataFile:
    """A data file split into its header and its sections."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.header = ""
        self.sections: dict[str, tuple[int, list[str]]] = {}  # title -> line number, lines
        title, *lines = read_text(path).split("\n")
        if title.startswith(TITLE[:-1]) and title.strip() != TITLE:
            raise InputError(f"{path}, line 1: this format is newer; upgrade pyclathrin.")
        self.all_type_counts: tuple[int, int, int] | None = None
        if counts := _ALL_TYPES.match("".join(lines[:1])):
            self.all_type_counts = (int(counts[1]), int(counts[2]), int(counts[3]))
        body: list[str] | None = None
        for number, line in enumerate(lines, 2):
            code = line.partition("#")[0].strip()
            if code[:1].isalpha():
                body = []
                self.sections[code] = (number + 2, body)
            elif code and body is not None:
                body.append(code)
            elif code:
                self.header += " ".join(code.split()) + "\n"

    def count(self, what: str) -> int:
        match = re.search(rf"^(\d+) {what}$", self.header, re.MULTILINE)
        return int(match[1]) if match else 0

    def box(self) -> tuple[Floats, Floats]:
        if "xy xz yz" in self.header:
            raise InputError(f"{self.path}: triclinic boxes are not supported.")
        bounds = []
        for axis in "xyz":
            match = re.search(rf"^(\S+) (\S+) {axis}lo {axis}hi$", self.header, re.MULTILINE)
            try:
                bounds.append([float(word) for word in match.groups()] if match else [0.0, 0.0])
            except ValueError:
                bounds.append([0.0, 0.0])
            if not bounds[-1][0] < bounds[-1][1]:
                raise InputError(f"{self.path}: the header lacks a valid '{axis}lo {axis}hi' line.")
        low, high = np.array(bounds).T
        return low, high - low

    def connections(self, title: str, members: int) -> Floats:
        """Return the bonds or angles by their atoms, as write_data lists them in no fixed order."""
        if not self.count(title.lower()):
            return np.empty((0, 2 + members))
        table = self.by_id(title, title.lower(), (2 + members,))
        return table[np.lexsort(table[:, 2:].T)]

    def by_id(self, title: str, counted: str, widths: tuple[int, ...]) -> Floats:
        """Return a section's rows in the order of their IDs."""
        first_line, lines = self.sections.get(title, (0, []))
        if not lines:
            raise InputError(
                f"{self.path}: has no {title} section. Expected a LAMMPS data file for "
                "atom_style hybrid molecular ellipsoid."
            )
        table = number_table(lines, str(self.path), first_line)
        place = f"{self.path}, line {first_line}"
        if table.shape[1] not in widths:
            raise InputError(
                f"{place}: {title} has {table.shape[1]} columns, but atom_style hybrid molecular "
                f"ellipsoid has {widths[0]}."
            )
        if not len(table) == len(np.unique(table[:, 0])) == self.count(counted):
            raise InputError(
                f"{place}: the header announces {self.count(counted)} {counted}, but {title} has "
                f"{len(table)} rows with {len(np.unique(table[:, 0]))} different IDs."
            )
        return table[np.argsort(table[:, 0])]
