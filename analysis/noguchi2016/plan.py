"""The figures of Noguchi (2016), and the runs behind them. CR is curvature times bare radius."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE, ROD_BEADS
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

PAPER_TIMESTEP, TAU = 0.005, 200_000  # in tau_0, and in steps of that length
LONG_RUN = 10  # in tau; the paper gives no length
N_SMALL, N_LARGE = 2400, 9600  # the paper's sizes
DENSITY, TUBE_RADIUS, ROD_LENGTH = 1 / 6, 9.89, 10.0
REFERENCE_K_R = 4.0  # of the scans over density and radius
DENSE = 0.8
PRINTED_CURVATURE = 0.202  # CR = 6.2 with the radius of the paper's large vesicle
EDGE_TENSIONS = {3.5: 44, 4.0: 49, 5.0: 57, 6.0: 62, 7.0: 66, 8.0: 68}  # eps -> the paper's Γ r_rod
QUOTED_EDGE_TENSIONS = {3.5: 4.4, 5.0: 5.7, 8.0: 6.8}
STARTS = ("mixed", "assembled")  # of the repeats of a ladder, in turn
SWAP_EVERY = 1000
FRAMES_PER_RUN = 20
EQUILIBRIUM_GAIN = 4  # over the paper's dynamics: the benchmark meshless_mixing, for rods


class Series(NamedTuple):
    """One ladder of curvatures. `guests` is rods or inclusions, and `radius` None for a vesicle."""

    guests: str
    k_r: float
    density: float = DENSITY
    radius: float | None = TUBE_RADIUS

    @property
    def parameter(self) -> str:
        return "c_rod" if self.guests == "rods" else "c_iso"


# Series and CR, beyond those at which the paper's tube ruptures (2) and its vesicle divides (7).
TORN_TUBE = (Series("inclusions", 8.0), 3.0)
DIVIDED_VESICLE = (Series("inclusions", 8.0, radius=None), 8.0)


class Quench(NamedTuple):
    sign: int
    eps: float
    k_r: float
    density: float = DENSE
    ramp_steps: int = 0


def fragile(sign: int) -> Quench:
    """The paper's weakest edge, with its stiffest and densest rods."""
    return Quench(sign, 3.5, 8.0)


# The paper's snapshots, with their genus.
SAMPLES = {
    Quench(1, 4.0, 6.0): 11,
    Quench(1, 7.0, 6.0): 1,
    Quench(1, 3.5, 8.0, 0.6): 5,
    Quench(1, 5.0, 8.0, 0.6): 0,
    Quench(-1, 4.0, 4.0): 11,
    Quench(-1, 6.0, 4.0): 0,
    Quench(-1, 4.0, 6.0, 0.5): -2,
}
DENSITY_SCAN_K_R = {1: 8.0, -1: 6.0}

Steps = Annotated[Count, Field(multiple_of=SWAP_EVERY)]


class Noguchi2016(Plan):
    title: ClassVar[str] = (
        "Noguchi (2016): Shape deformation of lipid membranes by banana-shaped protein rods"
    )
    order: ClassVar[int] = 2
    cover: ClassVar[str] = "fig03"

    # Figs. 1 to 6: ladders of curvatures, from mixed and assembled starts in turn
    particles: Count
    sampling: Literal["dynamics", "equilibrium"] = "dynamics"
    exchange: bool = True  # or else each state of a ladder is a run of its own
    ladder_repeats: Annotated[Count, Field(ge=2)]
    tune_steps: Natural
    inclusion_steps: Steps
    topology_repeats: Count = 1  # of the single runs in which a tube tears or a vesicle divides
    tube_inclusion_k_r: Grid[Positive]
    tube_inclusion_cr: Grid[NonNegative]
    vesicle_steps: Steps | None = None  # if they differ from `inclusion_steps`
    vesicle_k_r: Grid[Positive]
    vesicle_cr: Grid[NonNegative]
    rod_steps: Steps
    mild_rod_steps: Steps | None = None  # for a run of its own with k_r or CR of 1 or less
    rod_k_r: Grid[Positive]
    rod_cr: Grid[NonNegative]
    rod_densities: Grid[Positive]  # at k_r = 4, as are the radii
    tube_radii: Grid[Positive]
    # Figs. 7 to 9
    # CR = 6.2 with the small vesicle's radius; docs/validation/meshless.md has the evidence.
    rupture_curvature: Positive = 0.4
    rupture_particles: Count
    rupture_repeats: Count
    weak_edge_repeats: Natural = 0  # of the quenches at the lowest eps, if more than the others
    rupture_timestep: Positive = PAPER_TIMESTEP  # the lengths below count the paper's steps
    settle_steps: Count
    course_settling: Count = 1  # times `settle_steps`, for the run that is followed in time
    rupture_steps: Count  # after the quench or the ramp
    after_ramp_steps: Count | None = None  # if ramps are not followed for `rupture_steps`
    rupture_eps: Grid[Positive]
    positive_k_r: Grid[Positive]
    positive_densities: Grid[Positive]
    negative_k_r: Grid[Positive]
    negative_densities: Grid[Positive]
    ramp_steps: Grid[Natural]
    long_ramp_steps: Natural = 0  # of one more run, to positive curvature
    # The membrane's properties
    property_steps: Annotated[Count, Field(ge=2000)]
    pixels: Annotated[Count, Field(ge=16, le=8000)]

    def bare_radius(self, series: Series) -> float:
        return series.radius or math.sqrt(self.particles * AREA_PER_PARTICLE / (4 * math.pi))

    def guest_count(self, series: Series) -> int:
        return round(
            series.density * self.particles / (ROD_BEADS if series.guests == "rods" else 1)
        )

    def curvatures(self, series: Series) -> list[float]:
        if series.guests == "rods":
            return self.rod_cr
        return self.tube_inclusion_cr if series.radius else self.vesicle_cr

    def steps(self, series: Series) -> int:
        """Return the length of its runs, but for those that take `mild_rod_steps`."""
        if series.guests == "rods":
            return self.rod_steps
        return (None if series.radius else self.vesicle_steps) or self.inclusion_steps

    def worth_in_tau(self, steps: int) -> float:
        """Return the time of the paper's dynamics that gets about as far as these steps."""
        return steps / TAU * (EQUILIBRIUM_GAIN if self.sampling == "equilibrium" else 1)

    def _run(self, series: Series, steps: int, start: str, **knobs: Any) -> RunSpec:
        knobs = {"n": self.particles, "k_r": series.k_r, "c_rod": 0.0, "start": start} | knobs
        knobs |= {"steps": steps, "dump_every": max(steps // (5 * FRAMES_PER_RUN), SWAP_EVERY)}
        if self.sampling != "dynamics":
            knobs["sampling"] = self.sampling
        if series.radius:
            length = self.particles * AREA_PER_PARTICLE / (2 * math.pi * series.radius)
            knobs |= {"length": round(length, 1), "rods": 0}
        knobs[series.guests] = self.guest_count(series)
        return RunSpec("rod-tube" if series.radius else "inclusion-vesicle", knobs)

    def ladder_runs(self, series: Series) -> list[RunSpec]:
        """Return a run for each repeat; without `exchange`, one for each state of each repeat."""
        starts = [STARTS[repeat % 2] for repeat in range(self.ladder_repeats)]
        if not self.exchange:
            return [
                replace(self.single_run(series, cr, start), repeat=repeat)
                for repeat, start in enumerate(starts)
                for cr in self.curvatures(series)
            ]
        ladder = {
            "parameter": series.parameter,
            "values": [round(cr / self.bare_radius(series), 6) for cr in self.curvatures(series)],
            "swap_every": SWAP_EVERY,
            "tune_steps": self.tune_steps,
        }
        return [
            replace(self._run(series, self.steps(series), start), repeat=repeat, ladder=ladder)
            for repeat, start in enumerate(starts)
        ]

    def single_run(self, series: Series, cr: float, start: str = "mixed") -> RunSpec:
        """Return a run like one state of the series' ladder."""
        mild = series.guests == "rods" and min(series.k_r, cr) <= 1
        steps = (self.mild_rod_steps if mild else None) or self.steps(series)
        curvature = {series.parameter: round(cr / self.bare_radius(series), 6)}
        return self._run(series, steps, start, **curvature)

    def topology_runs(self, series: Series, cr: float) -> list[RunSpec]:
        first = self.single_run(series, cr)
        return [replace(first, repeat=repeat) for repeat in range(self.topology_repeats)]

    def gathered_run(self) -> RunSpec:
        """Neither start of a ladder is gathered along the axis, so both could be stuck."""
        return self.single_run(self.rod_scans()["k_r"][-1], self.rod_cr[-1], "gathered")

    def inclusion_tubes(self) -> list[Series]:
        return [Series("inclusions", k_r) for k_r in self.tube_inclusion_k_r]

    def inclusion_vesicles(self) -> list[Series]:
        return [Series("inclusions", k_r, radius=None) for k_r in self.vesicle_k_r]

    def rod_scans(self) -> dict[str, list[Series]]:
        base = Series("rods", REFERENCE_K_R)
        return {
            "k_r": [base._replace(k_r=k_r) for k_r in self.rod_k_r],
            "density": [base._replace(density=d) for d in sorted({DENSITY, *self.rod_densities})],
            "radius": [base._replace(radius=r) for r in sorted({TUBE_RADIUS, *self.tube_radii})],
        }

    def rupture_tau(self, own_steps: Any) -> Any:
        """Return the time that these steps of a rupture take, in tau."""
        return own_steps * self.rupture_timestep / (PAPER_TIMESTEP * TAU)

    def rupture_runs(self, quench: Quench, settling: int = 1) -> list[RunSpec]:
        def own(paper_steps: int) -> int:
            return round(paper_steps * PAPER_TIMESTEP / self.rupture_timestep)

        after = self.after_ramp_steps if quench.ramp_steps else None
        settle_steps = max(own(settling * self.settle_steps), 1)
        later = own(quench.ramp_steps) + own(after or self.rupture_steps)
        # One frame is the last of the settling.
        frames_settling = min(math.ceil(FRAMES_PER_RUN / (1 + later / settle_steps)), settle_steps)
        dump_every = settle_steps // frames_settling
        settle_steps = dump_every * frames_settling
        knobs = {
            "n": self.rupture_particles,
            "rods": round(quench.density * self.rupture_particles / ROD_BEADS),
            "eps": quench.eps,
            "k_r": quench.k_r,
            "c_rod": quench.sign * self.rupture_curvature,
            "settle_steps": settle_steps,
            "settle_attraction": 2.0,
            "ramp_steps": own(quench.ramp_steps),
            "timestep": self.rupture_timestep,
            "adapt_every": min(max(settle_steps // 100, 1), 100),
            "steps": settle_steps + math.ceil(later / dump_every) * dump_every,
            "thermo_every": 1000,
            "dump_every": dump_every,
        }
        return [RunSpec("rupture", knobs, repeat) for repeat in range(self._repeats(quench))]

    def _repeats(self, quench: Quench) -> int:
        if quench.ramp_steps:
            return self.rupture_repeats if quench.ramp_steps in self.ramp_steps else 1
        more = self.weak_edge_repeats if quench.eps == self.rupture_eps[0] else 0
        return max(self.rupture_repeats, more)

    def fragile_run(self, sign: int) -> RunSpec:
        """Settling longer gives the pores of a disordered start time to close."""
        return self.rupture_runs(fragile(sign), self.course_settling)[0]

    def quench_scans(self, sign: int) -> dict[str, list[list[Quench]]]:
        """Return the curves against eps of the panel for k_r, and of that for the density."""
        k_rs = self.positive_k_r if sign > 0 else self.negative_k_r
        densities = self.positive_densities if sign > 0 else self.negative_densities
        k_r = DENSITY_SCAN_K_R[sign]
        return {
            "k_r": [[Quench(sign, eps, k) for eps in self.rupture_eps] for k in k_rs],
            "density": [[Quench(sign, eps, k_r, d) for eps in self.rupture_eps] for d in densities],
        }

    def ramps(self, sign: int) -> list[Quench]:
        long = [self.long_ramp_steps] if self.long_ramp_steps and sign > 0 else []
        lengths = sorted({*self.ramp_steps, *long})
        return [fragile(sign)._replace(ramp_steps=steps) for steps in lengths]

    def property_runs(self) -> dict[str, RunSpec]:
        steps = self.property_steps

        def spec(example: str, length: int, frames: int, **knobs: Any) -> RunSpec:
            return RunSpec(
                example, {"steps": length, "dump_every": max(length // frames, 100), **knobs}
            )

        return {
            "tube": spec("rod-tube", steps // 2, 100, rods=0, c_rod=0.0, thermo_every=20),
            "vesicle": spec("inclusion-vesicle", steps // 10, 100, inclusions=0),
            "sheet": spec("membrane-sheet", steps, 1000),
            **{
                f"strip {eps}": spec("membrane-strip", steps, 5, eps=eps)
                for eps in QUOTED_EDGE_TENSIONS
            },
        }

    def items(self) -> list[Item]:
        def ladders(series: Iterable[Series]) -> tuple[RunSpec, ...]:
            return tuple(chain.from_iterable(map(self.ladder_runs, series)))

        def quenches(sign: int) -> tuple[RunSpec, ...]:
            curves = chain.from_iterable(self.quench_scans(sign).values())
            samples = (self.rupture_runs(q)[0] for q in SAMPLES if q.sign == sign)
            return (
                *samples,
                self.fragile_run(sign),
                *(run for curve in curves for q in curve for run in self.rupture_runs(q)),
            )

        scans = self.rod_scans()
        ramped = tuple(r for s in (1, -1) for q in self.ramps(s) for r in self.rupture_runs(q))
        tables = {
            "fig01": (
                "Tubes with inclusions",
                (*ladders(self.inclusion_tubes()), *self.topology_runs(*TORN_TUBE)),
            ),
            "fig02": (
                "Vesicles with inclusions",
                (*ladders(self.inclusion_vesicles()), *self.topology_runs(*DIVIDED_VESICLE)),
            ),
            "fig03": ("Tubes with rods", (*ladders(scans["k_r"][-1:]), self.gathered_run())),
            "fig04": ("Orientation of the rods, and the tube's pull", ladders(scans["k_r"])),
            "fig05": ("Fourier amplitudes of tubes with rods", ladders(scans["k_r"])),
            "fig06": ("Where rods assemble", ladders(chain.from_iterable(scans.values()))),
            "fig07": ("Rupture by rods that curve with the vesicle", quenches(1)),
            "fig08": ("Rupture by rods that curve against the vesicle", quenches(-1)),
            "fig09": ("Rupture when the curvature grows slowly", ramped),
            "properties": ("Values that the text quotes", tuple(self.property_runs().values())),
        }
        return [Item(name, *rest, has_csv=True) for name, rest in tables.items()]


PLAN = Noguchi2016
