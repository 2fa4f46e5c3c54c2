"""The runs of triskelia on a membrane, for Figs. 6 to 10."""

import math
from itertools import product
from typing import Literal, NamedTuple

from pyclathrin.core.parameters import Count, Positive
from pyclathrin.pipeline.plan import RunSpec

FRAMES, RELAXING_FRAMES = 50, 6  # with and without attractions, in the paper's proportion
ROWS_PER_FRAME = 10
# In kT, by lambda_b over sqrt(3). Calibrated in Fig. 14 to a tensionless centre, to within 0.1.
E_FRAME = {2.0: 1.35, 4.0: 1.5, 8.0: 1.45}


class Conditions(NamedTuple):
    leg_stiffness: float
    lambda_b: float  # in units of sqrt(3) kT
    eps_tt: float
    eps_mt: float

    def __str__(self) -> str:
        return "κ = {:g}, λ_b = {:g}√3, ε_tt = {:g}, ε_mt = {:g}".format(*self)


FIG6 = Conditions(800.0, 8.0, 5.0, 2.0)
DOUBLE_HEADED = FIG6._replace(lambda_b=4.0)
FIG10 = [Conditions(800.0, *rest) for rest in product((2.0, 8.0), (5.0, 10.0), (1.0, 2.0))]
# The fewest that fill every panel and touch every claim.
ESSENTIAL = [
    *FIG10,
    DOUBLE_HEADED,
    DOUBLE_HEADED._replace(eps_mt=1.0),
    DOUBLE_HEADED._replace(leg_stiffness=3200.0),
]
COMPLETE = [
    Conditions(*values)
    for values in product((800.0, 1600.0, 3200.0), (2.0, 4.0, 8.0), (5.0, 10.0), (1.0, 2.0))
]


class Size(NamedTuple):
    triskelia: Count
    vertices: Count
    box: Count
    duration: Count  # in t0, with the attractions on
    repeats: Count
    # Without a solvent triskelia reach the membrane some 50 times as fast, so short runs can bud.
    solvent: Literal["srd", "langevin"] = "srd"
    timestep: Positive = 0.005
    weak_factor: Count = 1  # on the length at eps_mt = 1 and eps_tt = 5, where buds form slowly

    def factor(self, conditions: Conditions) -> int:
        return self.weak_factor if (conditions.eps_mt, conditions.eps_tt) == (1, 5) else 1

    def runs(self, conditions: Conditions) -> tuple[RunSpec, ...]:
        frame = ROWS_PER_FRAME * max(
            1, round(self.duration / self.timestep / FRAMES / ROWS_PER_FRAME)
        )
        knobs = {
            "n": self.triskelia,
            "vertices": self.vertices,
            "box": self.box,
            "leg_stiffness": conditions.leg_stiffness,
            "bending_modulus": conditions.lambda_b * math.sqrt(3),
            "eps_tt": conditions.eps_tt,
            "eps_mt": conditions.eps_mt,
            "e_frame": E_FRAME[conditions.lambda_b],
            "steps": frame * (RELAXING_FRAMES + FRAMES * self.factor(conditions)),
            "relax_steps": frame * RELAXING_FRAMES,
            "dump_every": frame,
            "thermo_every": frame // ROWS_PER_FRAME,
        }
        # Only those that differ from the deck's own.
        own = knobs | {
            name: getattr(self, name)
            for name, default in self._field_defaults.items()
            if name != "weak_factor" and getattr(self, name) != default
        }
        return tuple(RunSpec("budding", own, repeat) for repeat in range(self.repeats))

    @property
    def is_the_papers(self) -> bool:
        return self._replace(repeats=PAPER.repeats, timestep=PAPER.timestep) == PAPER

    @property
    def shortfall(self) -> str | None:
        """How these runs fall short of the paper's. Fewer repeats only widen the errors."""
        unlike = "the runs differ from the paper's in size, length or solvent"
        return None if self.is_the_papers else unlike

    def __str__(self) -> str:
        runs = "one run" if self.repeats == 1 else f"{self.repeats} runs"
        bath = "in the SRD solvent" if self.solvent == "srd" else "by Langevin dynamics"
        longer = f" ({self.weak_factor} times as long at ε_mt = 1 and ε_tt = 5)" * (
            self.weak_factor > 1
        )
        return (
            f"{runs} of {self.triskelia} triskelia and {self.vertices} vertices in a box of "
            f"{self.box} σ for {self.duration} t₀{longer}, {bath}"
        )


PAPER = Size(300, 1156, 45, 25_000, 5)
