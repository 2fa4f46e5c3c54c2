"""pyclathrin render."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from pyclathrin._moved import moved_name
from pyclathrin.cli.options import Folder, FrameIndex
from pyclathrin.cli.outputs import Output, checked_target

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
        limbs.write_beads(
            run.frames, target := checked_target(folder, output, ".xyz", own_mark=b":molecule:I:1")
        )
    elif output is not None and output.suffix.lower() == ".vmd":
        vmd.write_script(
            run.frames[0], folder / TRAJECTORY, target := checked_target(folder, output, ".vmd")
        )
    elif movie:
        target = checked_target(folder, output or folder / "movie.gif", ".gif", ".webp")
        frames = run.frames[:: -(-len(run.frames) // MOST_MOVIE_FRAMES)]
        first, *rest = map(Image.fromarray, draw(frames, pixels=pixels or 400, samples=16))
        first.save(target, save_all=True, append_images=rest, duration=120, loop=0)
    else:
        target = checked_target(folder, output or folder / "snapshot.png", ".png", ".jpg", ".tiff")
        Image.fromarray(next(draw([run.frame(frame)], pixels=pixels or 1000, samples=36))).save(
            target
        )
    print(f"Wrote {target}.")


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)
