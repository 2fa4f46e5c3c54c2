"""The figures of the supplement of Castle and Odde 2013, and the runs behind them."""

from typing import Annotated, Any, ClassVar

from pydantic import Field

from pyclathrin.core.parameters import Count, Positive
from pyclathrin.models.subunit.site import Negative
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

STIFFNESS = 54.4  # kT/nm^2, of the default longitudinal zone
NEIGHBOURS = [0, 1, 2]
TIPS = ["leading", "lagging"]


class Castle2013(Plan):
    title: ClassVar[str] = (
        "Castle and Odde (2013): Brownian dynamics of subunit addition and loss (its supplement)"
    )
    order: ClassVar[int] = 4
    cover: ClassVar[str] = "figS6"

    rate_error: Positive  # relative; a rate stops there, or at its share of the budget
    rate_budget: Count  # Brownian steps for a typical rate
    stiffnesses: Grid[Positive]  # besides the default
    lj_depths: Grid[Negative]
    lj_widths: Grid[Positive]
    lifetime_budget: Count  # plain steps for the distribution of lifetimes
    lifetime_limit: Positive  # ns after which one of those runs is given up
    rebinding_budget: Count | None = None  # steps of a longer run for rebinding from 11 nm
    path_budget: Count  # plain steps in which to find a binding for each movie
    movie_time: Positive  # ns, at most, of the movie of lifetimes
    diffusion_trials: Annotated[Count, Field(ge=4)]
    tip_runs: Annotated[Count, Field(ge=2)]  # of the net assembly, in each condition
    tip_seconds: Annotated[Count, Field(ge=4)]
    tip_variant: bool = False  # whether to add runs in which a penalty slows loss too
    movie_frames: Annotated[Count, Field(ge=2)]
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot

    def _rates(self, on: float, off: float, **knobs: Any) -> RunSpec:
        errors = {"error": self.rate_error, "off_error": self.rate_error}
        budgets = {"budget": on * self.rate_budget, "off_budget": off * self.rate_budget}
        return RunSpec("on-rate", errors | budgets | {"constant_error": self.rate_error} | knobs)

    def tubulin_run(self) -> RunSpec:
        # Net assembly magnifies the errors of these on-rates.
        return self._rates(16, 2.5, neighbours=NEIGHBOURS, error=self.rate_error / 2)

    def stiffness_run(self) -> RunSpec:
        return self._rates(1, 1, stiffness=self.stiffnesses)

    def stiffness_neighbours_run(self) -> RunSpec:
        return self._rates(2, 0, stiffness=self.stiffnesses, neighbours=NEIGHBOURS[1:])

    def lj_grid_run(self) -> RunSpec:
        return self._rates(0.75, 0.5, potential="lj", u_long=self.lj_depths, sigma=self.lj_widths)

    def lj_neighbours_run(self) -> RunSpec:
        return self._rates(12, 0, potential="lj", neighbours=NEIGHBOURS)

    def actin_run(self) -> RunSpec:
        return self._rates(1.5, 1.25, polymer="actin", neighbours=NEIGHBOURS)

    def lateral_run(self, **variant: bool) -> RunSpec:
        knobs = {"bonds": "lateral", "neighbours": [1, 2], "off_method": "plain"}
        return self._rates(0.75, 0.25, **knobs, **variant)

    def capture_run(self) -> RunSpec:
        budgets = {"budget": 1.5 * self.rate_budget, "return_budget": self.rate_budget / 50}
        knobs = {"tip": TIPS, "error": self.rate_error, "path_budget": 0}
        return RunSpec("capture", knobs | budgets)

    def tips_run(self) -> RunSpec:
        return self._rates(1.5, 0, tip=TIPS)

    def approach_paths_run(self) -> RunSpec:
        budgets = {"budget": 0, "return_budget": 0, "path_budget": self.path_budget}
        return RunSpec("capture", {"neighbours": [0, 2]} | budgets)

    def unbinding_run(self) -> RunSpec:
        shares = {"radius_budget": 1.25 * self.rate_budget, "divisor_budget": self.rate_budget / 2}
        lifetimes = {"budget": self.lifetime_budget, "limit": self.lifetime_limit}
        return RunSpec("unbinding", lifetimes | shares)

    @property
    def rebinding_runs(self) -> list[RunSpec]:
        """The chance from 11 nm lies so near the paper's bound of 1% that it has its own run."""
        if self.rebinding_budget is None:
            return []
        others = {"budget": 0, "radius_budget": 0, "divisor_budget": 0}
        return [RunSpec("unbinding", others | {"precise_budget": self.rebinding_budget})]

    def bound_paths_run(self) -> RunSpec:
        budgets = {"budget": 0, "radius_budget": 0, "divisor_budget": 0, "path_budget": 1}
        return RunSpec("unbinding", {"neighbours": [0, 1], "limit": self.movie_time} | budgets)

    def diffusion_run(self) -> RunSpec:
        trials = self.diffusion_trials
        return RunSpec("diffusion", {"trials": trials, "spring_trials": 4 * trials})

    def items(self) -> list[Item]:
        def figure(name: str, caption: str, *runs: RunSpec) -> Item:
            return Item(name, caption, runs, has_csv=True)

        def movie(name: str, caption: str, *runs: RunSpec) -> Item:
            return Item(name, caption, runs, has_movie=True)

        tubulin, stiffness, paths = (
            self.tubulin_run(),
            self.stiffness_run(),
            self.approach_paths_run(),
        )
        penalties = (stiffness, self.stiffness_neighbours_run(), self.lj_neighbours_run())
        return [
            figure("figS1", "Free, driven and harmonic diffusion", self.diffusion_run()),
            figure(
                "figS2", "Leading and lagging protofilaments", self.capture_run(), self.tips_run()
            ),
            figure("figS3", "When a subunit has left", self.unbinding_run(), *self.rebinding_runs),
            figure("figS4", "The stiffness of the longitudinal bond", tubulin, stiffness),
            figure("figS5", "Lennard-Jones zones", self.lj_grid_run()),
            figure("figS6", "Lateral neighbours slow binding", tubulin, *penalties),
            figure("tableS1", "Actin", self.actin_run()),
            figure(
                "tableS2",
                "Lateral bonds alone",
                self.lateral_run(),
                self.lateral_run(inert_below=False),
            ),
            figure("balance", "Tubulin's off-rates by three routes", tubulin, self.unbinding_run()),
            figure("tips", "Blunt and tapered tips in net assembly", tubulin),
            movie("movieS1", "Binding with no neighbour", tubulin, paths),
            movie("movieS2", "Binding between two neighbours", tubulin, paths),
            movie("movieS3", "Bound subunits", self.bound_paths_run()),
        ]


PLAN = Castle2013
