"""What a figure script returns, and how it is saved."""

import json
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL.Image import Image as Picture
from PIL.Image import fromarray

from pyclathrin.pipeline.caveats import departures
from pyclathrin.pipeline.claims import Claim
from pyclathrin.view import style
from pyclathrin.view.raytrace import Image

MOVIE_COLOURS = 48  # more would make it large


@dataclass(frozen=True)
class Result:
    """An item's picture and measurements."""

    figure: Figure
    claims: Sequence[Claim]  # none, if analysis/PAPER/claims/ITEM.py judges the table
    note: str  # the caption, which pages show beside the picture: how it was made
    table: pd.DataFrame | None = None
    movie: Sequence[Image | Picture] = ()
    departure: str = ""  # from the paper, as a clause; by default that which limits its claims

    def save(self, stem: Path, judge: Callable[[Path], Sequence[Claim]] | None = None) -> None:
        """Write the files STEM.*. `judge` gives the claims from the CSV file, as it was saved."""
        if self.table is not None:
            self.table.to_csv(stem.with_suffix(".csv"), index=False, float_format="%.8g")
        claims = judge(stem.with_suffix(".csv")) if judge else self.claims
        # A picture gets copied without its caption, so it says itself if it is unlike the paper's.
        if clauses := [*filter(None, [self.departure]), *departures(claims)]:
            line = textwrap.fill(f"Note: {clauses[0]}.", int(17 * self.figure.get_figwidth()))
            self.figure.supxlabel(line, fontsize=7, color="#444444")
        self.figure.savefig(stem.with_suffix(".png"))
        self.figure.set_layout_engine("none")  # the layout is done, and slow
        self.figure.savefig(stem.with_suffix(".pdf"), dpi=self._snapshot_dpi())
        if self.movie:
            first, *rest = (
                own if isinstance(own, Picture) else fromarray(own).quantize(MOVIE_COLOURS)
                for own in self.movie
            )
            first.save(
                stem.with_suffix(".gif"), save_all=True, append_images=rest, duration=150, loop=0
            )
        record = {"note": self.note, "claims": [asdict(claim) for claim in claims]}
        stem.with_suffix(".claims.json").write_text(json.dumps(record, indent=2))

    def _snapshot_dpi(self) -> float:
        """Return the resolution that the finest snapshot has on the page."""
        resolutions = [
            image.get_size()[1] * self.figure.dpi / max(axes.bbox.width, 1)
            for axes in self.figure.axes
            for image in axes.images
        ]
        if self.figure.findobj(lambda artist: artist.get_rasterized()):
            resolutions.append(300)
        return float(min(max([100, *resolutions]), 450))


def table_figure(title: str, table: pd.DataFrame) -> Figure:
    """Return a picture of a table, with its numbers to five decimals."""
    figure = style.new_figure(max(6.5, 0.9 * len(table.columns)), 1.0 + 0.22 * len(table))
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.set_title(title)
    text = table.map(lambda x: f"{x:.5f}".replace("-", "−") if isinstance(x, float) else str(x))
    header = [name.replace("_", " ") for name in table.columns]
    cells = axes.table(text.to_numpy().tolist(), colLabels=header, bbox=Bbox.unit())
    cells.auto_set_font_size(False)
    cells.set_fontsize(8.5)
    for (row, _), cell in cells.get_celld().items():
        cell.set_text_props(horizontalalignment="right", weight="bold" if row == 0 else "normal")
        cell.visible_edges = {0: "BT", len(table): "B"}.get(row, "")
    return figure
