"""The runs behind the three examples of a lab's own proteins."""

from itertools import chain

from analysis.extensions import adhesion
from pyclathrin.core.parameters import Count, Positive
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

FRAMES = 50


class ProteinPlan(Plan):
    shell_steps: Count
    shell_repeats: Count
    wrapping_strengths: Grid[Positive]  # the adhesion per area, over 2 kappa / R^2
    wrapping_steps: Count
    wrapping_repeats: Count
    constriction_steps: Count  # of which the helix tightens in the first five sixths
    constriction_repeats: Count

    def shell_runs(self) -> list[RunSpec]:
        return [
            RunSpec("protein", run_length(self.shell_steps), k) for k in range(self.shell_repeats)
        ]

    def wrapping_runs(self) -> dict[float, list[RunSpec]]:
        """By the adhesion per area, over 2 kappa / R^2."""
        shared = {"radius": adhesion.RADIUS, "bending_rigidity": adhesion.RIGIDITY}
        shared |= run_length(self.wrapping_steps)
        return {
            strength: [
                RunSpec("wrapping", shared | {"adhesion": adhesion.well_depth(strength)}, k)
                for k in range(self.wrapping_repeats)
            ]
            for strength in self.wrapping_strengths
        }

    def constriction_runs(self) -> list[RunSpec]:
        steps = self.constriction_steps
        knobs = run_length(steps) | {"ramp_steps": 5 * steps // 6}
        return [RunSpec("constriction", knobs, k) for k in range(self.constriction_repeats)]

    def protein_items(self) -> list[Item]:
        items = {
            "shell": ("Twelve subunits assemble an icosahedron", self.shell_runs()),
            "wrapping": ("A membrane wraps a sticky sphere", chain(*self.wrapping_runs().values())),
            "constriction": ("A helix squeezes a tube", self.constriction_runs()),
        }
        return [
            Item(name, title, tuple(runs), has_csv=True) for name, (title, runs) in items.items()
        ]


def run_length(steps: int) -> dict[str, int]:
    """Return the knobs of a run of so many `steps`, with a row of the log for each frame."""
    every = max(steps // FRAMES, 1)
    return {"steps": steps, "dump_every": every, "thermo_every": every}
