"""Two recorded paths side by side, as a movie and as a strip of its frames."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from PIL import Image, ImageDraw, ImageFont

from analysis.castle2013 import sites
from analysis.castle2013.plan import Castle2013
from pyclathrin import System, load
from pyclathrin.measure.rates import ratio
from pyclathrin.pipeline.result import Result
from pyclathrin.run_folder.rates import read_record
from pyclathrin.view import style
from pyclathrin.view.subunits import path_pictures

POSE = ["x", "y", "z", "quatw", "quati", "quatj", "quatk"]
STILLS = 5
HALF_WIDTH = 20.0  # nm
COLOURS = "The subunit is orange, or green while it has a contact; its partner is blue."


class Panel(NamedTuple):
    title: str
    site: str
    frames: pd.DataFrame  # equally many in each panel


def movie(plan: Castle2013, system: System, panels: list[Panel], note: str) -> Result:
    size = plan.pixels
    frames = [
        Image.new("RGB", (size * len(panels), size), "white") for _ in range(plan.movie_frames)
    ]
    stills = np.unique(np.linspace(0, plan.movie_frames - 1, STILLS).round().astype(int)).tolist()
    figure = style.new_figure(9, 4.7)
    font = ImageFont.load_default(max(size // 16, 6))
    rows = figure.add_gridspec(len(panels))
    for place, panel in enumerate(panels):
        row = figure.add_subfigure(rows[place])
        colours = [style.GREEN if count else style.ORANGE for count in panel.frames["contacts"]]
        poses = panel.frames[POSE].to_numpy()
        pictures = list(path_pictures(system, panel.site, poses, colours, HALF_WIDTH, size))
        times = [f"{time:,.0f} ns" for time in panel.frames["time"]]
        for frame, picture, time in zip(frames, pictures, times, strict=True):
            frame.paste(Image.fromarray(picture), (place * size, 0))
            ImageDraw.Draw(frame).text(
                (place * size + 4, 2), f"{panel.title}\n{time}", "black", font
            )
        row.suptitle(panel.title)
        for axes, index in zip(row.subplots(1, len(stills)), stills, strict=True):
            axes.imshow(pictures[index])
            axes.set_title(times[index], fontsize=8)
            axes.set_axis_off()
    return Result(figure, [], f"{note} {COLOURS} {sites.RECONSTRUCTED}", movie=frames)


def approach_movie(plan: Castle2013, neighbours: int) -> Result:
    run = plan.approach_paths_run()
    name = sites.Site(run, neighbours=neighbours).name
    paths = [path for _, path in read_record(run.folder, name, "capture", "paths").groupby("trial")]
    rates = sites.Site(plan.tubulin_run(), neighbours=neighbours)
    share = ratio(rates.get("k_on"), rates.get("k_arrival")).value
    panels = []
    for success, words, part in ((0, "leaves", 1 - share), (1, "binds", share)):
        fitting = [path for path in paths if path["success"].iloc[0] == success]
        title = f"{words} ({part:.2%})" if np.isfinite(part) else words
        path = (fitting or paths)[0]
        # What it does out of sight is left out.
        near = path[np.linalg.norm(path[POSE[:3]], axis=1) < 1.5 * HALF_WIDTH]
        shown = near.iloc[np.linspace(0, len(near) - 1, plan.movie_frames).round().astype(int)]
        panels.append(Panel(title if fitting else f"none {words} in this run", name, shown))
    note = (
        "The first plain path of each kind from 10 nm, in frames that are evenly spaced in steps, "
        "not in time. Percentages are of diffusive arrivals at 10 nm."
    )
    return movie(plan, load(run.folder).frame(0), panels, note)
