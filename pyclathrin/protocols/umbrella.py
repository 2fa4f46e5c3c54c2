"""Makes a run folder a set of umbrella windows."""

import os
from collections.abc import Sequence

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, checked
from pyclathrin.core.quantities import reduced
from pyclathrin.engine.exchange.ladder import Ladder, write_ladder
from pyclathrin.engine.exchange.ladder_deck import groups_of
from pyclathrin.engine.exchange.umbrella import CENTRE
from pyclathrin.run_folder.folder import RunFolder

SWAP_EVERY = 500
SETTLING = 0.2  # of the steps


def add_umbrella(
    folder: str | os.PathLike[str],
    coordinate: str,
    values: Sequence[float | str],
    spring: float | str,
    *,
    swap_every: int = SWAP_EVERY,
    settle_steps: int | None = None,
    via: float | str | None = None,
) -> None:
    """Turn a run folder that has not started into a set of umbrella windows.

    In each window a spring holds a coordinate near one value, and neighbouring windows swap their
    replicas. After the run, `pc.load(folder).free_energy()` gives the free energy along the
    coordinate.

    Parameters
    ----------
    folder
        The run folder, which gets a ladder.json.
    coordinate
        One of the following, in which A and B are each a particle's index, a range such as 0:24, or
        the name of a component or group:

        - "distance(A, B)", the distance between their centres;
        - "height(A)" above a periodic membrane, or "height(A, B)" above B;
        - "radius()" of a tube along z in the middle of the box, or "radius(A)" at the height of A;
        - "radius(A, OFFSET, REACH)", which is taken OFFSET σ above A and within REACH σ of its
          axis, and so leaves out the sheet round a neck.
    values
        The windows' centres in rising order, in σ or as quantities.
    spring
        The stiffness K in kT/σ², or as a quantity. A window adds K (coordinate − centre)² / 2 to
        the energy.
    swap_every
        The steps in a round, after which neighbours try to swap.
    settle_steps
        The number of first steps that are not recorded, a multiple of `swap_every`. By default it
        is a fifth of the deck's `steps`. In their first half each spring moves from where the
        system starts to its centre.
    via
        A value, in σ or as a quantity, to which all springs go first, so that the windows are
        reached from that side.

    Examples
    --------
    >>> folder = pc.new("triskelion", "windows", steps=100)
    >>> pc.add_umbrella(folder, "distance(4, 8)", [3.9, 4.1], spring=100, swap_every=20)
    >>> exchange = pc.simulate(folder).exchange
    >>> exchange.values.tolist(), list(exchange.samples)
    ([3.9, 4.1], ['step', 'state', 'replica', 'coordinate'])
    """
    opened = RunFolder.open(folder)
    units, every = opened.units(), checked("swap_every", swap_every, Count)
    steps = int(opened.knobs.get("steps", 0))
    settling = every * round(SETTLING * steps / every) if settle_steps is None else settle_steps
    windows = {
        "coordinate": coordinate,
        "spring": reduced("spring", spring, "kT/sigma^2", units),
        "settle_steps": settling,
        "via": reduced("via", via, "sigma", units),
    }
    centres = reduced("values", list(values), "sigma", units)
    rounds = {"swap_every": every, "tune_steps": 0}
    ladder = Ladder.parse({"parameter": CENTRE, "values": centres, "umbrella": windows, **rounds})
    assert ladder.umbrella is not None
    if ladder.umbrella.settle_steps % every:
        raise InputError(
            f"settle_steps cannot be {settling}: it must be a multiple of swap_every ({every})."
        )
    ladder.umbrella.commands(opened.start(), groups_of(opened))
    write_ladder(opened, ladder)
