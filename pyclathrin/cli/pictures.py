"""pyclathrin render and view."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyclathrin._moved import moved_name
from pyclathrin.cli.options import Folder, FrameIndex
from pyclathrin.cli.outputs import Output, checked_target
from pyclathrin.core.errors import InputError

MOST_MOVIE_FRAMES = 60

Style = Annotated[str | None, typer.Option(help="lattice, the default, or beads.")]
Free = Annotated[str | None, typer.Option(help="faded, hidden or shown: proteins in no lattice.")]
Opacity = Annotated[float | None, typer.Option(help="Of the membrane, up to 1.")]
Select = Annotated[str | None, typer.Option(help="Components or types to draw, with commas.")]
Colours = Annotated[
    list[str] | None,
    typer.Option("--colour", "--color", metavar="NAME=COLOUR", help="As pentagon=red; repeatable."),
]
Near = Annotated[
    float | None, typer.Option(min=0, help="Hide molecules further than this from the membrane.")
]


def render(
    folder: Folder,
    output: Output = None,
    frame: FrameIndex = -1,
    movie: Annotated[bool, typer.Option("--movie", help="An animation of the whole run.")] = False,
    pixels: Annotated[int | None, typer.Option(min=16, max=8000, help="Width and height.")] = None,
    near: Near = None,
    style: Style = None,
    camera: Annotated[
        str | None, typer.Option(help="oblique, top, bottom, side, front, or X,Y,Z towards it.")
    ] = None,
    zoom: Annotated[float | None, typer.Option(help="Magnifies the largest coat.")] = None,
    cut: Annotated[str | None, typer.Option(help="The side to cut away, as for --camera.")] = None,
    free: Free = None,
    opacity: Opacity = None,
    select: Select = None,
    colours: Colours = None,
    scale_bar: Annotated[str | None, typer.Option(help="Its length in nm; 0 for none.")] = None,
) -> None:
    """Ray-trace a picture or a movie of a run; -o FILE.xyz or FILE.vmd writes it for a viewer."""
    from PIL import Image

    from pyclathrin.run_folder.layout import TRAJECTORY
    from pyclathrin.runs.load import load
    from pyclathrin.view import limbs, pictures, vmd

    run, suffix = load(folder), output.suffix.lower() if output else ""
    options = _given(colours, near=near, style=style, free=free, opacity=opacity, select=select)
    options |= _given(None, camera=camera, zoom=zoom, cut=cut, scale_bar=scale_bar)
    if output and suffix == ".xyz":
        target = checked_target(folder, output, ".xyz", own_mark=b":molecule:I:1")
        limbs.write_beads(run.frames, target)
    elif output and suffix == ".vmd":
        target = checked_target(folder, output, ".vmd")
        vmd.write_script(run.frames[0], folder / TRAJECTORY, target)
    elif movie or suffix == ".gif":
        target = checked_target(folder, output or folder / "movie.gif", ".gif", ".webp")
        frames = run.frames[:: -(-len(run.frames) // MOST_MOVIE_FRAMES)]
        first, *rest = map(
            Image.fromarray, pictures.pictures(frames, pixels=pixels or 400, **options)
        )
        first.save(target, save_all=True, append_images=rest, duration=120, loop=0)
    else:
        target = checked_target(folder, output or folder / "snapshot.png", ".png", ".jpg", ".tiff")
        pictures.render(run, frame, pixels=pixels or 1000, samples=36, **options).save(target)
    print(f"Wrote {target}.")


def view(
    folder: Folder,
    output: Output = None,
    style: Style = None,
    free: Free = None,
    opacity: Opacity = None,
    select: Select = None,
    colours: Colours = None,
    near: Near = None,
    most_frames: Annotated[int | None, typer.Option(help="200 by default.")] = None,
    megabytes: Annotated[float | None, typer.Option(help="Of the file; 28 by default.")] = None,
) -> None:
    """Write an interactive 3D page of a run, which needs no server or network."""
    from pyclathrin.runs.load import load

    run = load(folder)
    target = checked_target(folder, output or folder / "view.html", ".html", own_mark=b"pyclathrin")
    options = _given(colours, near=near, style=style, free=free, opacity=opacity, select=select)
    run.view(**options, **_given(None, most_frames=most_frames, megabytes=megabytes)).save(target)
    print(f"Wrote {target}. Open it in a browser.")


def _given(colours: list[str] | None, **options: Any) -> dict[str, Any]:
    if strays := [entry for entry in colours or [] if "=" not in entry]:
        raise InputError(f"--colour needs NAME=COLOUR, not {strays[0]!r}.")
    options["colours"] = dict(entry.split("=", 1) for entry in colours) if colours else None
    return {name: value for name, value in options.items() if value is not None}


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)
