"""The cost of local Monte Carlo moves in larger gases of triskelia, beside that among 36."""

from collections.abc import Iterator

from benchmarks.timing import Result, best_seconds, compared
from pyclathrin import Simulation
from pyclathrin.models import patchy

ATTEMPTS = 60_000
FOR_EACH_TRISKELION = {"bead": 13, "molecule": 1, "avb": 1, "regrow": 1, "dock": 1}


def run() -> Iterator[Result]:
    for move, share in FOR_EACH_TRISKELION.items():
        times = {n: _ns_per_attempt(move, n, ATTEMPTS / (n * share)) for n in (36, 360, 3600)}
        for n in (360, 3600):
            yield compared("36 triskelia", times[n], times[36], "ns", move=move, triskelia=n)


def _ns_per_attempt(move: str, n: int, rate: float) -> float:
    # The attraction is too weak to bind, so that all sizes stay a gas of the same density.
    with Simulation(patchy.gas(n, eps_tt=1.0)) as simulation:
        lammps = simulation.lammps
        lammps.command("unfix triskelia_move")

        def seconds(own_rate: float) -> float:
            lammps.command(f"fix mc all patchy/mc 1 temp 1 seed 1 link 2 3 only {move} {own_rate}")
            lammps.command("run 0 post no")
            return best_seconds(lambda: lammps.command("run 1 pre no post no"))

        return 1e9 * (seconds(2 * rate) - seconds(rate)) / ATTEMPTS
