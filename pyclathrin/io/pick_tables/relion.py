"""RELION's pixel sizes, shifts and angles, which Warp and M write too."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.columns import ANGSTROMS, first, stacked, vector

PIXEL_SIZE = ("rlntomotiltseriespixelsize", "rlnimagepixelsize", "rlnpixelsize")


class Optics:
    """Values that stand in a pick's own row, or in that of its optics group."""

    def __init__(self, picks: Cells, tables: list[Cells]) -> None:
        self.picks = picks
        self.groups = [
            table
            for table in tables
            if table is not picks and table.rows and first(table, ["rlnopticsgroup"]) is not None
        ]

    def pixel_size(self, labels: Sequence[str]) -> Floats | None:
        """Return it for each pick, in Å, from the first of `labels` that is there."""
        for label in labels:
            if (size := self._column(label)) is not None:
                return size
        detector, magnification = map(self._column, ("rlndetectorpixelsize", "rlnmagnification"))
        if detector is None or magnification is None:
            return detector  # template matchers write the voxel's size in Å there
        return ANGSTROMS["um"] * detector / magnification

    def _column(self, label: str) -> Floats | None:
        for table in (self.picks, *self.groups):
            if (column := first(table, [label])) is not None:
                values = table.numbers(column)
                for row in np.flatnonzero(values <= 0):
                    place, name = table.place(int(row)), table.header[column]
                    raise InputError(f"{place}: {name} must be positive, not {values[row]:g}.")
                return (values if table is self.picks else values[self._rows_in(table)])[:, None]
        return None

    def _rows_in(self, groups: Cells) -> list[int]:
        own, theirs = (first(table, ["rlnopticsgroup"]) for table in (self.picks, groups))
        if own is None or theirs is None:
            if len(groups.rows) > 1:
                raise InputError(f"{self.picks.place()}: the column rlnOpticsGroup is missing.")
            return [0] * len(self.picks.rows)
        rows = {group: row for row, group in enumerate(groups.numbers(theirs).tolist())}
        wanted = self.picks.numbers(own).tolist()
        for row in (row for row, group in enumerate(wanted) if group not in rows):
            raise InputError(f"{self.picks.place(row)}: there is no optics group {wanted[row]:g}.")
        return [rows[group] for group in wanted]


def shifts_of(table: Cells, optics: Optics, scale: Floats | float | None) -> Floats | float:
    """Return what refinement found must be taken off each coordinate, in the same unit."""
    in_angstroms = vector(table, "rlnOrigin{}Angst")
    columns = in_angstroms or vector(table, "rlnOrigin{}")
    if not columns:
        return 0.0
    shifts = stacked(table, columns)
    if in_angstroms and scale is None and shifts.any():
        raise InputError(
            f"{table.place()}: the coordinates are in pixels and their shifts in Å, but there is "
            "no pixel size. Give --pixel-size."
        )
    if not in_angstroms and scale is not None:
        # They are in pixels of the subtomogram, which need not be those of the coordinates.
        own = optics.pixel_size(PIXEL_SIZE[1:])
        shifts = shifts * (scale if own is None else own)
    turn = _rotation(table, "rlnTomoSubtomogram{}")
    return shifts if turn is None else turn.apply(shifts)


def orientations_of(table: Cells) -> Rotation | None:
    """Return what turns the reference into each pick, if the table has angles."""
    own = _rotation(table, "rlnAngle{}") or _rotation(table, "wrpAngle{}1")
    subtomogram = _rotation(table, "rlnTomoSubtomogram{}")
    return subtomogram * own if subtomogram and own else subtomogram or own


def _rotation(table: Cells, pattern: str) -> Rotation | None:
    """RELION's angles turn the axes, and so a body the other way."""
    columns = [first(table, [pattern.format(part).lower()]) for part in ("rot", "tilt", "psi")]
    if len(found := [column for column in columns if column is not None]) < 3:
        return None
    return Rotation.from_euler("ZYZ", stacked(table, found), degrees=True).inv()
