"""No command writes over its input, or over a file of a run."""

import re
from pathlib import Path
from typing import Annotated

import typer

from pyclathrin.core.errors import InputError

_OF_LAMMPS = (b"ITEM: ", b"LAMMPS ", b"LammpS RestartT", b"# pyclathrin ")
_HEAD_BYTES = 4000

Output = Annotated[Path | None, typer.Option("--output", "-o", help="By default, a file in DIR.")]


def checked_target(source: Path, target: Path, *suffixes: str, own_mark: bytes = b"") -> Path:
    """Return `target` if it has one of the `suffixes` and `require_writable` allows it."""
    if target.suffix.lower() not in suffixes:
        raise InputError(f"{target}: the name must end in {' or '.join(suffixes)}.")
    require_writable(target, source, own_mark)
    return target


def require_writable(target: Path, source: Path, own_mark: bytes = b"") -> None:
    """Raise an InputError if the command that reads `source` must not write `target`.

    In a run's folder it may replace only its own earlier output, which has `own_mark` near its
    start.
    """
    from pyclathrin.io.compressed import head
    from pyclathrin.run_folder import layout, rates

    if not target.parent.is_dir():
        raise InputError(f"{target.parent}: there is no such folder.")
    if target.is_dir():
        raise InputError(f"{target}: is a folder.")
    if target.exists() and source.exists() and target.samefile(source):
        raise InputError(f"{target}: is the input. Nothing was overwritten.")
    real = target.resolve()
    start = head(real, _HEAD_BYTES) if real.is_file() else b""
    is_taken = start.startswith(_OF_LAMMPS)
    if real.parent == source.resolve() or any(
        (real.parent / name).exists() for name in (layout.METADATA, layout.DECK)
    ):
        deck = real.with_name(layout.DECK)
        words = re.split(r"""[\s"']+""", deck.read_text(errors="replace")) if deck.exists() else []
        reserved = [rates.TABLE, rates.CHECKPOINT, *vars(layout).values(), *words]
        is_taken |= real.name in reserved or bool(start and own_mark not in start)
    if is_taken:
        raise InputError(
            f"{target}: belongs to a run. Nothing was overwritten; choose another name."
        )
