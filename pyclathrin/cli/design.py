"""pyclathrin design."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pyclathrin.cli.hubs import read_hubs
from pyclathrin.cli.options import Settings, parse_settings
from pyclathrin.cli.outputs import require_writable
from pyclathrin.core.errors import InputError


def design(
    cage: Annotated[
        str, typer.Argument(help="A cage's name, or a run folder, data file or XYZ file with one.")
    ],
    file: Annotated[Path, typer.Argument(help="The shape file to write, such as shape.json.")],
    settings: Settings = None,
) -> None:
    """Design a triskelion for a cage. --set takes the knobs of the example `design`."""
    from pyclathrin.cage_graphs import polyhedra
    from pyclathrin.models import patchy
    from pyclathrin.models.patchy.assembly import relaxed_cage
    from pyclathrin.protocols.design import design as search

    if file.exists() or not file.parent.is_dir():
        raise InputError(f"{file}: {'exists already' if file.exists() else 'is in no folder'}.")
    require_writable(file, Path(cage))
    graph = cage if cage in polyhedra.SPIRALS or not Path(cage).exists() else _largest(Path(cage))
    published = relaxed_cage(polyhedra.cage_of(graph), patchy.PUBLISHED)
    found = search(graph, **parse_settings(settings))
    found.shape.write(file)
    print(
        f"Wrote {file}. The cage of rigid triskelia has {found.energy:.1f} eps_tt, against "
        f"{published.energy:.1f} with the paper's and an ideal of {-9 * len(published.hubs)}."
    )


def _largest(file: Path) -> Any:
    from pyclathrin.cage_graphs import polyhedra
    from pyclathrin.measure.cages import clusters

    graph = clusters(read_hubs(file, -1, None))[0]
    try:
        polyhedra.require_cage(graph)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    return graph
