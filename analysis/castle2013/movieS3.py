"""Movie S3: bound subunits with no lateral bond and with one, until the first leaves."""

import numpy as np

from analysis.castle2013.movies import Panel, movie
from analysis.castle2013.plan import Castle2013
from analysis.castle2013.sites import Site
from pyclathrin import load
from pyclathrin.pipeline.result import Result
from pyclathrin.run_folder.rates import read_record

TITLES = ("no lateral bond", "one lateral bond")


def make(plan: Castle2013) -> Result:
    run = plan.bound_paths_run()
    names = [Site(run, neighbours=n).name for n in range(len(TITLES))]
    paths = [read_record(run.folder, name, "off", "paths") for name in names]
    first = min(range(len(paths)), key=lambda k: paths[k]["time"].iloc[-1])
    end = paths[first].iloc[-1]
    times = np.linspace(0, end["time"], plan.movie_frames)
    panels = [
        Panel(title, name, path.iloc[np.searchsorted(path["time"], times, side="right") - 1])
        for title, name, path in zip(TITLES, names, paths, strict=True)
    ]
    ending = f"That with {TITLES[first]} leaves first" if end["success"] else "Both are still bound"
    note = f"One plain run each. {ending}, after {end['time'] / 1000:.3g} µs."
    return movie(plan, load(run.folder).frame(0), panels, note)
