"""Fig. 14: the moves of the frame and the border, and the calibration of E_frame."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis import sheets
from analysis.matthews2013.claims.fig14 import ACCEPTANCES
from analysis.matthews2013.frames import draw_frame, draw_mesh, insets
from analysis.matthews2013.plan import LAMBDA_B, Matthews2013
from analysis.tables import cells, exact
from pyclathrin import load
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_series
from pyclathrin.pipeline.claims import margin
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.surface import Surface
from pyclathrin.system import Frame
from pyclathrin.view import style

CENTRAL_SHARE = 0.1


def make(plan: Matthews2013) -> Result:
    figure = style.new_figure(9.0, 6.2)
    above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[1, 1.4]).flat
    _sketch(list(above.subplots(1, 4)), plan.sketched_run())
    excess, tension, border = below.subplots(1, 3)
    rows = []
    for (label, lambda_b), colour in zip(LAMBDA_B.items(), style.PALETTE, strict=False):
        free = sheets.warm(load(plan.tensionless_run(lambda_b).folder).thermo)
        target = mean_of_series(free["surface_area"] / free["projected_area"])
        own = pd.DataFrame([_measures(plan.framed_run(lambda_b, e)) for e in plan.e_frame])
        found, by_area = _crossing(own, "tension", exact(0)), _crossing(own, "ratio", target)
        rows.append(
            own.assign(
                lambda_b=lambda_b,
                tensionless=target.value,
                tensionless_error=target.error,
                calibrated_e_frame=found.value,
                calibrated_error=found.error,
                **cells("e_frame_by_area", by_area),
            )
        )
        excess.errorbar(
            *own[["e_frame", "ratio", "ratio_error"]].to_numpy().T,
            fmt="o-",
            color=colour,
            label=f"$λ_b$ = {label}",
        )
        excess.axhline(target.value, color=colour, linestyle="--", linewidth=0.8)
        scan = own[["e_frame", "tension", "tension_error"]].to_numpy().T
        tension.errorbar(*scan, fmt="o-", color=colour)
        border.plot(own["e_frame"], own["n_border"], "o-", color=colour)
    excess.set(
        title="(e)", xlabel=r"$E_\mathrm{frame}$ ($k_BT$)", ylabel=r"central $A/A_\mathrm{proj}$"
    )
    excess.legend()
    tension.axhline(0, color="0.5", linewidth=0.8)
    tension.set(
        title="(f)", xlabel=r"$E_\mathrm{frame}$ ($k_BT$)", ylabel=r"central tension ($k_BT/σ^2$)"
    )
    border.set(title="(g)", xlabel=r"$E_\mathrm{frame}$ ($k_BT$)", ylabel=r"$N_\mathrm{border}$")
    table = pd.concat(rows)
    return Result(
        figure,
        [],
        "(a) to (d): frames of a run, with one border move drawn in. (e) to (g) are not in the "
        f"paper, which gives no E_frame: {plan.vertices} vertices for {plan.frame_steps} steps "
        "each. Dashed: a periodic sheet under the barostat at zero tension. The paper calibrates "
        "E_frame by the area, as in (e). We take it where the tension in (f) vanishes, which is "
        "sharper.",
        table,
    )


def _sketch(panels: list[Axes], spec: RunSpec) -> None:
    run = load(spec.folder)
    found = insets(run)
    widest, narrowest = 1 + int(found[1:].argmin()), 1 + int(found[1:].argmax())
    surface = run.frames[widest].surface
    # Peel the border triangle that is nearest the middle of the panel.
    corners = surface.on_boundary[surface.triangles].sum(axis=1) == 2
    inner_edges = np.bincount(surface.edge_of_side)[surface.edge_of_side].reshape(-1, 3).sum(axis=1)
    middle = found[widest] + np.array([0.0, 2.5])
    distances = np.linalg.norm(
        surface.vertices[surface.triangles].mean(axis=1)[:, :2] - middle, axis=1
    )
    peeled = np.where(corners & (inner_edges == 5), distances, np.inf).argmin()
    after = Surface(surface.vertices, np.delete(surface.triangles, peeled, axis=0), surface.box)
    shown = [
        (widest, surface),
        (narrowest, run.frames[narrowest].surface),
        (widest, surface),
        (widest, after),
    ]
    for letter, axes, (index, mesh) in zip("abcd", panels, shown, strict=True):
        draw_frame(axes, run.frames[0].box[0], found[index])
        draw_mesh(axes, mesh, 4)
        if letter in "cd":
            axes.fill(
                *surface.vertices[surface.triangles[peeled], :2].T, color=style.YELLOW, zorder=1
            )
        limits = (found[widest] - 1.2, found[widest] + 5)
        axes.set(title=f"({letter})", xlim=limits, ylim=limits)


def _measures(spec: RunSpec) -> dict[str, float]:
    run = load(spec.folder)
    frames = zip(run.frames, insets(run), strict=True)
    ratios = [_central_ratio(frame, inset) for frame, inset in frames]
    ratio = mean_of_series(ratios[1 + int(sheets.WARM_UP * len(ratios)) :])
    thermo = sheets.warm(run.thermo)
    found = {"e_frame": spec.knobs["e_frame"], "ratio": ratio.value, "ratio_error": ratio.error}
    found |= thermo[["r_frame", "n_border"]].mean().to_dict()
    found |= cells("tension", mean_of_series(thermo["central_tension"]))
    for column in ACCEPTANCES:
        # The log has the rate since the start; this undoes that.
        steps, so_far = thermo["step"].to_numpy(), thermo[column].to_numpy()
        found |= cells(column, mean_of_series(np.diff(steps * so_far) / np.diff(steps)))
    return found


def _central_ratio(frame: Frame, inset: float) -> float:
    surface = frame.surface
    half_side = np.sqrt(CENTRAL_SHARE) * (frame.box[0] / 2 - inset)
    offsets = abs(surface.vertices[surface.triangles].mean(axis=1) - frame.box / 2)
    areas = surface.vector_areas[offsets[:, :2].max(axis=1) < half_side]
    return float(np.linalg.norm(areas, axis=1).sum() / areas[:, 2].sum())


def _crossing(scan: pd.DataFrame, name: str, target: Estimate) -> Estimate:
    """Return where a line through the scan meets the target; with no error if it is about level."""
    if len(scan) < 3:
        return UNKNOWN
    energies = scan["e_frame"].to_numpy()
    fit, covariance = np.polyfit(energies, scan[name], 1, cov="unscaled")
    scatter = np.sum((np.polyval(fit, energies) - scan[name]) ** 2) / (len(scan) - 2)
    covariance *= np.fmax(scatter, (scan[f"{name}_error"] ** 2).mean())
    found = (target.value - fit[1]) / fit[0]
    error = np.hypot(np.sqrt([found, 1] @ covariance @ [found, 1]), target.error) / abs(fit[0])
    slopes = abs(fit[0]) > margin(Estimate(fit[0], np.sqrt(covariance[0, 0])))
    return Estimate(float(found), float(error) if slopes else np.nan)
