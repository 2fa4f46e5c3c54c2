"""A protein's YAML file."""

import os
from pathlib import Path

import yaml
from pydantic import ValidationError

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import replace_text
from pyclathrin.io.yaml_file import line_of, read_yaml
from pyclathrin.models.proteins.protein import Protein, first_fault


def from_file(file: str | os.PathLike[str]) -> Protein:
    """Read a protein from a YAML file. An error names the line of its fault.

    Parameters
    ----------
    file
        A file whose keys are the parameters of `Protein`.

    Returns
    -------
    Protein
        The protein that the file describes.

    Examples
    --------
    >>> with open("dimer.yaml", "w") as file:
    ...     print("beads: [{position: [0, 0, 0]}, {position: [1, 0, 0]}]", file=file)
    >>> proteins.from_file("dimer.yaml").positions.tolist()
    [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0]]
    """
    path = Path(file)
    try:
        return Protein.model_validate(read_yaml(path))
    except ValidationError as error:
        place, message = first_fault(error)
        raise InputError(f"{path}, line {line_of(path, place)}: {message}") from None


def to_file(protein: Protein, file: str | os.PathLike[str]) -> None:
    """Write a protein to a YAML file, with a line for each bead, patch, bind and bond.

    Parameters
    ----------
    protein
        The protein.
    file
        Where to write it. An existing file is replaced.

    Examples
    --------
    >>> proteins.to_file(proteins.rod(3), "rod.yaml")
    >>> proteins.from_file("rod.yaml") == proteins.rod(3)
    True
    """
    record = {"format_version": protein.format_version, "rigid": protein.rigid}
    lines = []
    for key, value in (record | protein.model_dump(mode="json", exclude_defaults=True)).items():
        if isinstance(value, list):
            rows = (
                yaml.safe_dump(row, default_flow_style=True, sort_keys=False, width=9999)
                for row in value
            )
            lines += [f"{key}:\n", *(f"  - {row}" for row in rows)]
        else:
            lines.append(yaml.safe_dump({key: value}))
    replace_text(Path(file), "".join(lines))
