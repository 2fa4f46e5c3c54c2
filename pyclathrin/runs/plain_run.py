"""The output of a deck written by hand, opened for analysis."""

import warnings
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pyclathrin.core.arrays import unit_rows
from pyclathrin.core.configuration import state_of
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count
from pyclathrin.core.units import Units
from pyclathrin.io.compressed import head
from pyclathrin.model import Component, Model, ParticleType
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Snapshot, Trajectory
from pyclathrin.runs.frames import Frames
from pyclathrin.runs.run import Run
from pyclathrin.system import Frame, System

MOST_TYPES = 10_000
_QUATERNIONS = "quatw quati quatj quatk"


class Atoms(Model):
    """Particles of which only the type is known."""

    types: Count

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType(str(number + 1), 1.0, 1.0) for number in range(self.types)]


class PlainRun(Run):
    """A folder with a LAMMPS log or a text dump, or one such file."""

    def __init__(self, path: Path, like: System | None) -> None:
        if not path.exists():
            raise InputError(f"{path}: there is no such folder.")
        self._given, self._like = path, like
        if not (self._found(_is_log) or self._found(_is_dump)):
            raise InputError(f"{path}: {_what_else(path)}")

    def __repr__(self) -> str:
        return f"<Run {str(self._given)!r} of a deck of your own>"

    @property
    def path(self) -> Path:
        return self._given if self._given.is_dir() else self._given.parent

    @property
    def metadata(self) -> dict[str, Any]:
        if not (self.path / layout.METADATA).exists():
            return {"knobs": {}}
        folder = RunFolder.open(self.path)
        return {**folder.record, "knobs": folder.knobs}

    @property
    def units(self) -> Units:
        sigma = self._like.units.sigma_nm if self._like else None
        own = self._like.units if self._like and not self._like.units.time_note else None
        return own or Units(sigma, time_note="the friction of a deck of your own is not known")

    @cached_property
    def thermo_units(self) -> dict[str, str]:
        """Without `like`, the deck may be in any of LAMMPS's systems of units."""
        return super().thermo_units if self._like else {}

    @property
    def exchange(self) -> Any:
        raise InputError(f"{self._given}: is no replica exchange.")

    @cached_property
    def thermo(self) -> pd.DataFrame:
        logs = self._found(_is_log)
        with_rows = [log for log in logs if len(read_thermo(log))] if len(logs) > 1 else logs
        return read_thermo(self._only(with_rows, "log"), warn=True)

    @cached_property
    def frames(self) -> Sequence[Frame]:
        labels = () if self._like is None else self._like.type_labels
        trajectory = Trajectory(self._only(self._found(_is_dump), "text dump"), labels)
        if len(trajectory) == 0:
            raise InputError(f"{trajectory.path}: holds no whole frame.")
        try:
            thermo = self.thermo
        except InputError:
            thermo = pd.DataFrame()
        if self._like is None:
            return _PlainFrames(trajectory, thermo)
        triangles = self.path / layout.TRIANGLES
        if len(self._like.triangles) and not triangles.exists():
            warnings.warn(
                f"{self.path}: has no {triangles.name}, so flips are not seen.", stacklevel=2
            )
        dumped = Trajectory(triangles) if triangles.exists() else None
        return Frames(trajectory, dumped, None, self._like, thermo)

    def frame(self, index: int = -1) -> Frame:
        return self._frame_at(index)

    def system(self, frame: int = -1) -> System:
        if self._like is None:
            raise InputError(f"{self._given}: its models are unknown. Load it with like=SYSTEM.")
        return System(**state_of(self.frame(frame)))

    @cached_property
    def _initial(self) -> System:
        return self._like or self.frames[0]

    def _found(self, matches: Callable[[bytes, str], bool]) -> list[Path]:
        """Return the files of one kind, by their first bytes and their names."""

        def fits(file: Path) -> bool:
            return matches(head(file, 2000).removeprefix(b"\xef\xbb\xbf").lstrip(), file.name)

        def fits_if_readable(file: Path) -> bool:
            try:
                return file.is_file() and fits(file)
            except InputError as error:
                warnings.warn(str(error), stacklevel=2)
                return False

        if self._given.is_file():
            return [self._given] if fits(self._given) else []
        return list(filter(fits_if_readable, sorted(self.path.iterdir())))

    def _only(self, files: list[Path], kind: str) -> Path:
        if len(files) != 1:
            names = ", ".join(file.name for file in files)
            raise InputError(
                f"{self._given}: has the {kind}s {names}. Load one of them by its path."
                if files
                else f"{self._given}: has no LAMMPS {kind}."
            )
        return files[0]


class _PlainFrames(Frames):
    def __init__(self, trajectory: Trajectory, thermo: pd.DataFrame) -> None:
        super().__init__(trajectory, None, None, _bare_system(trajectory[0]), thermo)

    def _read(self, index: int) -> Frame:
        snapshot = self._trajectory[index]
        state = state_of(_bare_system(snapshot))
        time = self._time(snapshot.step) if snapshot.time is None else snapshot.time
        return Frame(
            step=snapshot.step,
            time=time,
            dumped_ids=snapshot.columns["id"].astype(np.int64),
            **state,
        )


def _bare_system(snapshot: Snapshot) -> System:
    positions, images = snapshot.positions_and_images(needs_images=False)
    count = len(positions)

    def table(names: str, default: list[float]) -> Any:
        return snapshot.table(names) if snapshot.has(names) else np.tile(default, (count, 1))

    types = table("type", [1])[:, 0]
    if count == 0 or not np.isin(types, np.arange(1, MOST_TYPES + 1)).all():
        raise InputError(f"{snapshot.place}: needs atoms, with types from 1 to {MOST_TYPES}.")
    molecules = table("mol", [0])[:, 0]
    alone = molecules == 0
    molecules = np.where(alone, molecules.max() + np.cumsum(alone), molecules)
    return System(
        box=snapshot.box,
        components=(Component("atoms", Atoms(types=int(types.max()))),),
        types=types.astype(np.int64) - 1,
        molecules=molecules.astype(np.int64) - 1,
        positions=positions,
        images=images,
        quaternions=unit_rows(
            f"{snapshot.place}: quaternion", table(_QUATERNIONS, [1, 0, 0, 0]), 4
        ),
        velocities=table("vx vy vz", [0.0] * 3),
        angular_momenta=table("angmomx angmomy angmomz", [0.0] * 3),
        bonds=np.empty((0, 2), dtype=np.int64),
        bond_types=np.empty(0, dtype=np.int64),
    )


def _is_dump(start: bytes, _: str) -> bool:
    return start.startswith(b"ITEM: ") and b"ITEM: NUMBER OF ATOMS" in start


def _is_log(start: bytes, name: str) -> bool:
    return start.startswith(b"LAMMPS (") or name.startswith("log.") or name.endswith(".log")


def _what_else(path: Path) -> str:
    if path.is_dir():
        return f"is not a run folder: it has no {layout.METADATA}, LAMMPS log or text dump."
    if path.suffix in (".zst", ".lz4", ".zip"):
        return "is compressed, but not by gzip, bzip2 or xz. Unpack it first."
    return (
        "is neither a LAMMPS log nor a text dump. A data file alone names no models: load the "
        "folder or the dump."
    )
