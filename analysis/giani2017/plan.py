"""The figures of Giani, den Otter and Briels (2017), and the runs behind them."""

import math
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from analysis import sheets
from pyclathrin.core.parameters import Count, Finite, Natural, Positive
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

K_KAPPA, STIFF = 10.0, 60.0  # the usual k_kappa, and one on which coats should not grow
PAPER_NODES = 1188
SPECTRA = {10.0: 11.0, 20.0: 18.0}  # k_kappa -> the paper's rigidity
LATTICE_AREA = 3**0.5 / 2 * 0.5**2  # of a node, with every tether at rest
# Tethers for 250 mJ/m^2, where 1 mJ/m^2 has the default k_m.
STIFF_TETHERS = {"k_m": 250 * 100.0, "timestep": 0.001}

ADAPTORS, CLATHRIN = 1e-2, 1e-3  # the reservoirs, in 1/sigma^3
STRONG = 10.0  # both click strengths of Figs. 9 and 11
WEAK = 6.0
LEAST_AM, LEAST_CA = 9.0, 7.0  # the click strengths from which coats assemble, in the paper
ABOUT = 1.0  # kT: how sharp we take those borders to be
CAGE_EPS = 7.0  # for assembly in bulk
ADAPTOR_VARIANTS: dict[str, dict[str, Any]] = {
    "wild type": {},
    "no β2": {"beta2": False},
    "no β1": {"beta1": "off"},
    "long linker": {"k01": 1.0},
}
DRIVEN: dict[str, Any] = {
    "triskelia": 80,
    "box": 43.0,  # for the paper's concentration
    "eps": 6.0,
    "adaptor_concentration": ADAPTORS,
    "eps_ca": 6.0,
    "sampling": "equilibrium",
}
# The paper gives no box, so its size is our guess.
PAPER_PIT: dict[str, Any] = {
    "start": "free",
    "nodes": PAPER_NODES,
    "height": 20.0,
    "triskelia": 60,
    "adaptors": 100,
    "interior": False,
    "adsorbed": False,
}
FRAMES, ROWS = 100, 500  # of a run with proteins

Variant = Literal["wild type", "no β2", "no β1", "long linker"]
Steps = Annotated[Count, Field(multiple_of=10)]


def length(steps: int, frames: int = FRAMES) -> dict[str, int]:
    every = {"dump_every": steps // frames, "thermo_every": steps // ROWS}
    if steps % ROWS:  # a short run
        every = {"dump_every": steps // 10, "thermo_every": steps // 10}
    return {"steps": steps, **every}


_RATES = {
    "protein_step": "protein steps of {:g} µs",
    "click_rate": "{:g} attempted clicks",
    "reshuffle_rate": "{:g} reshuffles",
    "jump_rate": "{:g} jumps",
    "exchange_rate": "{:g} exchanges",
}


def in_words(rates: dict[str, float]) -> str:
    """Return the knobs that hurry the moves, as a caption gives them."""
    words = [
        _RATES[name].format(1e6 * value)
        if name == "protein_step"
        else _RATES.get(name, name + " {:g}").format(value / 1e6) + " per µs"
        for name, value in rates.items()
    ]
    return ", ".join(words) or "the paper's rates"


class Giani2017(Plan):
    title: ClassVar[str] = (
        "Giani, den Otter and Briels (2017): Early stages of clathrin aggregation at a membrane in "
        "coarse-grained simulations"
    )
    order: ClassVar[int] = 3
    cover: ClassVar[str] = "fig11"

    nodes: sheets.Vertices
    sheet_steps: sheets.Steps  # of each sheet under the barostat
    stretch_steps: sheets.Steps  # of each sheet at a fixed area
    strains: Grid[Finite]  # of the area, from that of the lattice at rest
    dome_steps: sheets.Steps
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot

    solution_triskelia: Count  # that assemble in bulk, at 0.033 per sigma^3
    solution_steps: Annotated[Count, Field(multiple_of=60)]  # of a microsecond
    solution_repeats: Count = 1
    solution_knobs: dict[str, Positive] = Field(default_factory=dict)  # such as a reservoir's
    driven_steps: Natural = 0  # of the sampler, in runs whose cages AP2 drives
    driven_repeats: Count = 1  # of those, and of their controls
    transport_samples: Annotated[Count, Field(ge=100)]  # for the checks of Tables II and III

    adsorption_nodes: Annotated[Count, Field(ge=72)]
    adsorption_steps: Steps  # of 20 microseconds
    # Only [X] exp(eps) matters, so richer reservoirs and weaker clicks reach equilibrium sooner.
    enrichment: Positive
    adsorption_rates: dict[str, Positive]  # knobs of the example `adsorption`
    isotherm_strengths: Grid[Finite]  # eps_am in Fig. 6
    cut_strengths: Grid[Finite]  # the strength that varies in Fig. 9
    measured_isotherm: Path | None = None  # a CSV of concentration in M and coverage, for Fig. 7

    pit_rates: dict[str, Positive]  # knobs of the example `coated-pit`
    pit_sampling: Literal["dynamics", "equilibrium"] = "dynamics"  # of Figs. 11 to 13
    # Knobs, `steps` among them, that a variant's runs take in place of the settings below.
    variant_knobs: dict[Variant, dict[str, bool | int | float]] = Field(default_factory=dict)
    pit_height: Positive
    pit_nodes: sheets.Vertices  # of the runs from free triskelia
    pit_triskelia: Count
    pit_adaptors: Count
    pit_interior: bool  # whether they all start above the membrane
    pit_steps: Steps  # of 0.2 microseconds, as are those below
    mutant_steps: Steps  # also of the run with weak clicks
    pit_repeats: Count
    kinetic_steps: Natural = 0  # of one run of the paper's Fig. 11, with its system and its rates
    stiff_repeats: Natural = 0  # of such runs on a stiff membrane
    linker_repeats: Natural = 0  # of those with the long linker, if more than pit_repeats
    patch: Literal["cap", "seed"] = "cap"  # the start of that name in the example `coated-pit`
    cap_nodes: sheets.Vertices  # of the runs from a patch
    cap_size: Count
    cap_adaptors: Natural  # besides its tethers
    cap_steps: Steps
    cap_rigidities: Grid[Positive]
    cap_repeats: Count = 1  # at each of those
    phase_nodes: sheets.Vertices  # of Fig. 10
    phase_sampling: Literal["dynamics", "equilibrium"] = "dynamics"
    phase_cap_size: Count
    phase_strengths: Grid[Finite]
    phase_steps: Steps
    border_repeats: Count = 1  # of its runs from solution that are just inside the paper's region

    @property
    def small_sheet(self) -> str | None:
        """How the bare sheets fall short of the paper's."""
        smaller = f"the sheet has {self.nodes} nodes, not the paper's {PAPER_NODES}"
        return smaller if self.nodes < PAPER_NODES else None

    def tensionless_run(self, k_kappa: float = K_KAPPA) -> RunSpec:
        return sheets.sheet_run("laplacian", k_kappa, self.nodes, self.sheet_steps)

    def stretched_run(self, strain: float) -> RunSpec:
        area = round(self.nodes * LATTICE_AREA * (1 + strain), 6)
        return sheets.sheet_run("laplacian", K_KAPPA, self.nodes, self.stretch_steps, area=area)

    def fluidity_runs(self) -> dict[str, RunSpec]:
        dome = {"dome": round(0.08 * self.nodes**0.5, 2), "dump_every": self.dome_steps // 40}
        variants = {"dome": dome, "dome without flips": dome | {"flip_every": 0}}
        runs = {
            name: sheets.sheet_run("laplacian", K_KAPPA, self.nodes, self.dome_steps, **knobs)
            for name, knobs in variants.items()
        }
        area = {"area": self.nodes * LATTICE_AREA}
        stiff = sheets.sheet_run(
            "laplacian", K_KAPPA, self.nodes, self.stretch_steps, **area, **STIFF_TETHERS
        )
        return runs | {"stiff": stiff}

    def solution_runs(self) -> list[RunSpec]:
        box = round(14 * (self.solution_triskelia / 90) ** (1 / 3), 6)
        steps = self.solution_steps
        own = {"triskelia": self.solution_triskelia, "box": box, "eps": CAGE_EPS}
        knobs = own | self.solution_knobs | {"steps": steps, "dump_every": steps // 60}
        return [RunSpec("solution", knobs, repeat) for repeat in range(self.solution_repeats)]

    def driven_runs(self) -> dict[str, list[RunSpec]]:
        """Triskelia too dilute to assemble, among AP2 whose β1 is always active or is locked."""
        steps = self.driven_steps
        knobs = DRIVEN | {"steps": steps, "dump_every": max(steps // 10, 1)}
        return {
            beta1: [
                RunSpec("solution", knobs | {"beta1": beta1}, k) for k in range(self.driven_repeats)
            ]
            for beta1 in ("free", "locked")
            if steps
        }

    def _adsorption_run(self, eps_am: float, **knobs: Any) -> RunSpec:
        own = {
            "nodes": self.adsorption_nodes,
            "adaptor_concentration": ADAPTORS * self.enrichment,
            "eps_am": self._weakened(eps_am),
        }
        timing = length(self.adsorption_steps, frames=10)
        return RunSpec("adsorption", own | self.adsorption_rates | timing | knobs)

    def _weakened(self, strength: float) -> float:
        return round(strength - math.log(self.enrichment), 9)

    def isotherm_runs(self) -> dict[tuple[bool, float], RunSpec]:
        """By whether the wall is on, and eps_am."""
        return {
            (wall, eps): self._adsorption_run(eps, **({} if wall else {"eps_m": 0}))
            for wall in (False, True)
            for eps in self.isotherm_strengths
        }

    def cooperative_runs(self) -> dict[tuple[float, float], RunSpec]:
        """By eps_am and eps_ca."""
        own = {"eps_m": 0, "clathrin_concentration": CLATHRIN * self.enrichment}
        return {
            (eps_am, eps_ca): self._adsorption_run(eps_am, eps_ca=self._weakened(eps_ca), **own)
            for eps in self.cut_strengths
            for eps_am, eps_ca in ((STRONG, eps), (eps, STRONG))
        }

    def _pit_run(self, steps: int, repeat: int = 0, **knobs: Any) -> RunSpec:
        rates = {} if "sampling" in knobs else self.pit_rates
        own = {"height": self.pit_height, **rates, **length(steps), **knobs}
        return RunSpec("coated-pit", own, repeat)

    @property
    def _sampling(self) -> dict[str, str]:
        return {} if self.pit_sampling == "dynamics" else {"sampling": self.pit_sampling}

    def _free_runs(self, variant: str, repeats: int, **changes: Any) -> list[RunSpec]:
        own: dict[str, Any] = {
            "steps": self.mutant_steps if ADAPTOR_VARIANTS[variant] else self.pit_steps,
            "start": "free",
            "nodes": self.pit_nodes,
            "triskelia": self.pit_triskelia,
            "adaptors": self.pit_adaptors,
            "interior": self.pit_interior,
        }
        own |= self._sampling | ADAPTOR_VARIANTS[variant] | self.knobs_of(variant) | changes
        return [self._pit_run(repeat=k, **own) for k in range(repeats)]

    def knobs_of(self, variant: str) -> dict[str, Any]:
        return next((own for name, own in self.variant_knobs.items() if name == variant), {})

    def variant_runs(self, variant: str = "wild type") -> list[RunSpec]:
        more = self.linker_repeats if variant == "long linker" else 0
        return self._free_runs(variant, max(self.pit_repeats, more))

    def kinetic_runs(self) -> list[RunSpec]:
        steps = self.kinetic_steps
        return [RunSpec("coated-pit", PAPER_PIT | length(steps))] if steps else []

    def weak_runs(self) -> list[RunSpec]:
        weak = {"steps": self.mutant_steps, "eps_am": WEAK, "eps_ca": WEAK}
        return self._free_runs("wild type", self.pit_repeats, **weak)

    def stiff_runs(self) -> list[RunSpec]:
        return self._free_runs("wild type", self.stiff_repeats, k_kappa=STIFF)

    def cap_runs(self) -> dict[float, list[RunSpec]]:
        """By k_kappa."""
        own: dict[str, Any] = {}
        if self.patch == "seed":  # it has reservoirs, like the runs from solution
            clicks = self.knobs_of("wild type").items()
            own = {"start": "seed"} | {name: eps for name, eps in clicks if name.startswith("eps_")}
        return {
            k: [
                replace(self.cap_run(k, **own), repeat=repeat) for repeat in range(self.cap_repeats)
            ]
            for k in self.cap_rigidities
        }

    def cap_run(self, k_kappa: float = K_KAPPA, **knobs: Any) -> RunSpec:
        own: dict[str, Any] = {
            "nodes": self.cap_nodes,
            "cap_size": self.cap_size,
            "adaptors": self.cap_adaptors,
        }
        own |= self._sampling | knobs
        return self._pit_run(self.cap_steps, triskelia=0, k_kappa=k_kappa, **own)

    def inverted_cap_run(self) -> RunSpec:
        return self.cap_run(start="inverted", **ADAPTOR_VARIANTS["no β1"])

    def phase_runs(self) -> dict[tuple[float, float, str], RunSpec]:
        """By eps_am, eps_ca and the start."""
        own: dict[str, Any] = {
            "nodes": self.phase_nodes,
            "cap_size": self.phase_cap_size,
            "reservoir": True,
        }
        if self.phase_sampling == "equilibrium":
            # Or else strong clicks would fill the solution with triskelia that carry AP2.
            own |= {
                "sampling": "equilibrium",
                "reservoir_counts": "all",
                "dump_every": self.phase_steps // 10,
            }
        starts = {"free": "free", "cap": self.patch}
        return {
            (am, ca, start): self._pit_run(
                self.phase_steps, eps_am=am, eps_ca=ca, start=starts[start], **own
            )
            for am in self.phase_strengths
            for ca in self.phase_strengths
            for start in starts
        }

    def nucleation_runs(self) -> dict[tuple[float, float, int], RunSpec]:
        """The runs of Fig. 10 from solution, by eps_am, eps_ca and the repeat."""
        return {
            (am, ca, repeat): replace(run, repeat=repeat)
            for (am, ca, start), run in self.phase_runs().items()
            if start == "free"
            for repeat in range(
                self.border_repeats if 0 <= min(am - LEAST_AM, ca - LEAST_CA) <= ABOUT else 1
            )
        }

    def items(self) -> list[Item]:
        stretched = (self.tensionless_run(), *map(self.stretched_run, self.strains))
        from_free = (*self.variant_runs(), *self.weak_runs(), *self.stiff_runs())
        growing = (*from_free, *self.kinetic_runs(), *chain(*self.cap_runs().values()))
        inverted = (*self.variant_runs("no β1"), self.inverted_cap_run())
        variants = tuple(run for name in ADAPTOR_VARIANTS for run in self.variant_runs(name))
        repeated = (run for run in self.nucleation_runs().values() if run.repeat)
        data = () if self.measured_isotherm is None else (self.measured_isotherm,)
        return [
            Item("fig01", "Clathrin and AP2"),
            Item(
                "fig02",
                "A cage and its edges",
                (*self.solution_runs(), *chain(*self.driven_runs().values())),
                has_csv=True,
            ),
            Item(
                "fig03",
                "Bond flips",
                (*self.fluidity_runs().values(), self.tensionless_run()),
                has_csv=True,
            ),
            Item("fig04", "Tension against area", stretched, has_csv=True),
            Item("fig05", "Undulations", tuple(map(self.tensionless_run, SPECTRA)), has_csv=True),
            Item("fig06", "Coverage by AP2", tuple(self.isotherm_runs().values()), has_csv=True),
            Item("fig07", "The measured isotherm", has_csv=True, files=data),
            Item("fig08", "Cooperative adsorption in theory", has_csv=True),
            Item(
                "fig09",
                "Cooperative adsorption",
                tuple(self.cooperative_runs().values()),
                has_csv=True,
            ),
            Item(
                "fig10",
                "Where coats form and last",
                (*self.phase_runs().values(), *repeated),
                has_csv=True,
            ),
            Item("fig11", "A coated pit grows", growing, has_csv=True, has_movie=True),
            Item("fig12", "Coats without the β1 site", inverted, has_csv=True),
            Item("fig13", "Which way up each adaptor builds", variants, has_csv=True),
            Item("table1", "Pairs of segments", has_csv=True),
            Item("table2", "Parameters", has_csv=True),
            Item("table3", "Rates of the moves", has_csv=True),
        ]


PLAN = Giani2017
