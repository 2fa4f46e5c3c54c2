"""Fig. 3: energy, asphericity and the chance of each closed cage, against eps_tt."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from analysis.matthews2013.assemblies import CLOSED, FROM_BARREL, PROTOCOLS, Ladders, is_fullerene
from analysis.matthews2013.claims.fig03 import BLOCKS
from analysis.matthews2013.plan import Matthews2013, stiffness_label
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.system import Frame
from pyclathrin.view import style

PANELS = {
    "u_tt": r"$\langle U_{tt} \rangle$ ($\epsilon_{tt}$)",
    "asphericity": r"$\langle \Delta \rangle$ of the largest cluster",
    "mini-coat": "P(mini-coat)",
    "barrel": "P(barrel)",
    "tennis-ball": "P(tennis ball)",
    "other": "P(other cage)",
}


def make(plan: Matthews2013) -> Result:
    table = pd.concat(
        _averages(plan.ladders.run(stiffness, protocol, repeat), plan.ladders.steps // 2).assign(
            leg_stiffness=stiffness, protocol=protocol.label, repeat=repeat
        )
        for stiffness, protocol in product(plan.leg_stiffness, PROTOCOLS)
        for repeat in plan.ladders.repeats_of(protocol)
    )
    first = ["leg_stiffness", "protocol"]
    table = table[[*first, *table.columns.drop(first)]]
    return Result(_draw(plan, table[table["repeat"] == 0]), [], _caption(plan.ladders), table)


def _caption(ladders: Ladders) -> str:
    factor = ladders.barrel_factor
    longer = f", which from a barrel lasts {factor} times as long" if factor > 1 else ""
    fitted = ", calibrated so that the two starts meet at the low end" * ladders.has_calibrated_box
    return (
        f"One ladder of {len(ladders.eps_tt)} replicas (the paper has 24) is drawn for each curve, "
        f"{ladders.steps} sweeps long. The second half is averaged; multicanonical weights are "
        f"iterated in the first{longer}. As in the paper, these runs are not at equilibrium. Bars "
        f"are the scatter of {BLOCKS} blocks; a cage that was never seen has no point, and open "
        "symbols are from a barrel. The paper gives no box, and the box shifts all curves along "
        f"ε_tt. Ours has a side of {ladders.box or 45:g} σ{fitted}."
    )


def _averages(spec: RunSpec, last_steps: int) -> pd.DataFrame:
    after = spec.knobs["steps"] - last_steps
    exchange = load(spec.folder).exchange
    rounds = exchange.swaps.assign(bias=exchange.biases.T.ravel())
    rounds["u_tt"] = (rounds["u1"] - rounds["u0"]) / (exchange.values[1] - exchange.values[0])
    rows = []
    for state, run in enumerate(exchange.runs):
        own = rounds[(rounds["state"] == state) & (rounds["step"] > after)]
        frames = pd.DataFrame(_measure(frame) for frame in run.frames if frame.step > after)
        frames = frames.merge(own[["step", "bias"]])
        row = {"eps_tt": exchange.values[state]}
        for name in PANELS:
            samples = own if name == "u_tt" else frames
            row[name], row[f"{name}_error"] = _unbiased(samples[name], samples["bias"])
        rows.append(row)
    return pd.DataFrame(rows)


def _measure(frame: Frame) -> dict[str, float]:
    largest = cages.clusters(frame)[0]
    found = dict.fromkeys(CLOSED, 0.0)
    if 2 * largest.size() == 3 * len(largest):
        cage = cages.classify(largest)
        if cage.closed and is_fullerene(cage):
            found[cage.name or "other"] = 1.0
    hubs = [position for _, position in largest.nodes("position")]
    return {"step": frame.step, "asphericity": cages.asphericity(hubs), **found}


def _unbiased(values: pd.Series, biases: pd.Series) -> tuple[float, float]:
    def mean(part: np.ndarray) -> float:
        own = biases.to_numpy()[part]
        return float(np.average(values.to_numpy()[part], weights=np.exp(own.min() - own)))

    everything = np.arange(len(values))
    blocks = [mean(part) for part in np.array_split(everything, BLOCKS)]
    # Weights can leave one block to decide the mean, so the scatter is not divided by their number.
    scatter = np.std(blocks, ddof=1) / (1 if biases.any() else np.sqrt(BLOCKS))
    return mean(everything), float(scatter)


def _draw(plan: Matthews2013, table: pd.DataFrame) -> Figure:
    figure = style.new_figure(9.5, 8.4)
    above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[2, 1]).flat
    columns = above.subplots(2, len(PROTOCOLS), sharex=True, sharey="row").T
    chances = dict(zip(CLOSED, below.subplots(1, len(CLOSED), sharey=True), strict=True))
    looks = plan.stiffness_looks
    for (protocol, column), (k, look) in product(
        zip(PROTOCOLS, columns, strict=True), looks.items()
    ):
        own = table[(table["leg_stiffness"] == k) & (table["protocol"] == protocol.label)]
        for letter, axes, name in zip("ab", column, ("u_tt", "asphericity"), strict=True):
            errors = own[f"{name}_error"]
            axes.errorbar(own["eps_tt"], own[name], errors, lw=0.8, elinewidth=0.5, **look)
            axes.set(title=f"({letter}) {protocol.label}", ylabel=PANELS[name])
            axes.label_outer()
        for name, axes in chances.items():
            face = "none" if protocol == FROM_BARREL else look["color"]
            axes.plot(own["eps_tt"], own[name].where(own[name] > 0), ls="", mfc=face, **look)
    seen = table[list(CLOSED)].to_numpy()
    for letter, (name, axes) in zip("cdef", chances.items(), strict=True):
        axes.set(title=f"({letter}) {PANELS[name]}", xlim=columns[0, 0].get_xlim(), yscale="log")
        axes.set_ylim(min([*seen[seen > 0], 0.02]) / 2, 1.5)
        if not table[name].any():
            axes.text(0.5, 0.5, "never seen", ha="center", transform=axes.transAxes)
    for axes in (*columns[:, 1], *chances.values()):
        axes.set_xlabel(r"$\epsilon_{tt}$ ($k_BT$)")
    key = [Line2D([], [], label=stiffness_label(k), **look) for k, look in looks.items()]
    above.legend(handles=key, loc="outside upper center", ncols=4)
    return figure
