"""`sampling=equilibrium` in the decks that have it."""

import numpy as np
import pytest

from pyclathrin import new, simulate

DECKS = {
    "rod-tube": {"n": 400, "length": 14, "rods": 2},
    "inclusion-vesicle": {"n": 400},
    "tether": {"n": 300, "length": 0, "tension": 0.8},
}
SHARED = {"inclusions": 60, "k_r": 2, "dump_every": 100, "thermo_every": 100}


@pytest.mark.parametrize("example", DECKS)
def test_it_swaps_with_a_longer_step_and_resumes(example, tmp_path):
    def run(name, steps, sampling="equilibrium"):
        folder = new(example, tmp_path / name, sampling=sampling, **DECKS[example], **SHARED)
        return simulate(folder, steps=steps)

    def types(finished):
        return np.array([frame.types for frame in finished.frames])

    plain, whole = run("plain", 100, "dynamics"), run("whole", 300)
    assert (plain.frames[-1].time, whole.frames[-1].time) == pytest.approx((0.5, 3.75))
    assert (types(plain)[0] == types(plain)[-1]).all()
    assert ((types(whole) == 1).sum(axis=1) == 60).all()
    assert (types(whole)[-1] != types(whole)[-2]).sum() > 30

    run("halves", 100)
    np.testing.assert_array_equal(types(simulate(tmp_path / "halves", steps=300)), types(whole))
