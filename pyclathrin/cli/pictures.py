"""pyclathrin render and plot."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from pyclathrin.cli.options import Folder, FrameIndex
from pyclathrin.cli.outputs import require_writable
from pyclathrin.core.errors import InputError

Output = Annotated[Path | None, typer.Option("--output", "-o", help="By default, a file in DIR.")]
MOST_MOVIE_FRAMES = 60


def render(
    folder: Folder,
    output: Output = None,
    frame: FrameIndex = -1,
    movie: Annotated[bool, typer.Option("--movie", help="An animation of the whole run.")] = False,
    pixels: Annotated[int | None, typer.Option(min=16, max=8000, help="Width and height.")] = None,
    near: Annotated[
        float | None,
        typer.Option(min=0, help="Hide molecules further than this from the membrane."),
    ] = None,
) -> None:
    """Ray-trace a picture or a movie of a run; -o FILE.xyz or FILE.vmd writes it for a viewer."""
    from PIL import Image

    from pyclathrin.run_folder.layout import TRAJECTORY
    from pyclathrin.runs.load import load
    from pyclathrin.view import limbs, snapshot, subunits, vmd

    run = load(folder)
    draw = (
        snapshot.pictures if near is None else partial(snapshot.pictures_near_mesh, distance=near)
    )
    if near is None and subunits.shows(run.frames[0]):
        draw = subunits.pictures
    movie = movie or (output is not None and output.suffix.lower() == ".gif")
    if output is not None and output.suffix.lower() == ".xyz":
        limbs.write_beads(run.frames, target := _target(folder, output, output, ".xyz"))
    elif output is not None and output.suffix.lower() == ".vmd":
        vmd.write_script(
            run.frames[0], folder / TRAJECTORY, target := _target(folder, output, output, ".vmd")
        )
    elif movie:
        target = _target(folder, output, folder / "movie.gif", ".gif", ".webp")
        frames = run.frames[:: -(-len(run.frames) // MOST_MOVIE_FRAMES)]
        first, *rest = map(Image.fromarray, draw(frames, pixels=pixels or 400, samples=16))
        first.save(target, save_all=True, append_images=rest, duration=120, loop=0)
    else:
        target = _target(folder, output, folder / "snapshot.png", ".png", ".jpg", ".tiff")
        Image.fromarray(next(draw([run.frame(frame)], pixels=pixels or 1000, samples=36))).save(
            target
        )
    print(f"Wrote {target}.")


def plot(folder: Folder, output: Output = None) -> None:
    """Plot a run's observables against time."""
    from pyclathrin.runs.load import load
    from pyclathrin.view.series import plot_thermo

    thermo = load(folder).thermo
    target = _target(folder, output, folder / "thermo.png", ".png", ".pdf", ".svg")
    plot_thermo(thermo, str(folder)).savefig(target)
    print(f"Wrote {target}.")


def _target(source: Path, output: Path | None, default: Path, *suffixes: str) -> Path:
    target = output or default
    if target.suffix.lower() not in suffixes:
        raise InputError(f"{target}: the name must end in {' or '.join(suffixes)}.")
    require_writable(target, source, b":molecule:I:1" if suffixes == (".xyz",) else b"")
    return target
