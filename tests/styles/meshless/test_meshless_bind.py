from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import chisquare
from support.lammps import evaluate
from support.plain_meshless import meshless_terms
from support.sites import TYPES, types_by_sweep
from support.systems import jiggled

from pyclathrin import SimulationError, load, new, simulate
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import meshless, stock


def test_four_sites_follow_their_enumerated_distribution(tmp_path):
    """They lie across the boundary, beside a rod and an inclusion that is not in the group."""
    k_mb, k_r, c_iso, mu, temperature = 7.0, 1.6, 0.22, 1.7, 1.3
    places = [
        [-0.5, 0, 0],
        [0.6, 0, 0],
        [0, 1, 0],
        [0, -1, 0],
        [1.2, 1, 0],
        [-1.2, 1, 0],
        [-1.7, 0, 0],
    ]
    parameters = {"k_mb": k_mb, "k_r": k_r, "c_iso": c_iso}
    flat = meshless.from_arrays(
        places, 7 * [[0, 0, 1]], 9, rods=[[5, 6]], inclusions=[4], **parameters
    )
    system = jiggled(flat, 0.03, 0.15)

    def weight(state):
        bound = np.array([*state, 1, 0, 0])
        both = np.add.outer(bound, bound)
        stiffness = k_mb * (1 + (k_r - 1) * both / 2)
        energy = sum(meshless_terms(system, np.full(7, 5.0), stiffness, c_iso * both).values())
        return np.exp((mu * sum(state) - energy) / temperature)

    weights = np.array([weight(state) for state in product((0, 1), repeat=4)])
    fix = f"fix bind some meshless/bind 1 {TYPES} mu v_mu temp {temperature} seed 5"
    lines = f"group some id 1:4 6 7\nvariable mu equal {mu}\n{fix}"
    types = types_by_sweep(system, lines, 15_000, tmp_path)[::3]
    assert (types[:, 4:] == [1, 2, 2]).all()
    counts = np.bincount(types[:, :4] @ [8, 4, 2, 1], minlength=16)
    expected = len(types) * weights / weights.sum()
    assert expected.min() > 5
    assert chisquare(counts, expected).pvalue > 0.001


def test_two_ranks_draw_the_same_types(tmp_path):
    tube = jiggled(meshless.tube(500, 14, rods=3, k_r=2, c_iso=0.3), 0.03, 0.1)
    lines = f"fix bind all meshless/bind 1 {TYPES} mu 2 temp 1 seed 5"
    one, two = (types_by_sweep(tube, lines, 8, tmp_path, ranks=ranks) for ranks in (1, 2))
    assert np.mean(one[-1] != one[-2]) > 0.1
    np.testing.assert_array_equal(one, two)


def test_neutral_inclusions_follow_langmuir():
    fix = f"fix bind all meshless/bind 1 {TYPES} mu -0.8 temp 0.7 seed 2\n"
    thermo = evaluate(
        meshless.sheet(200, k_r=1), fix, steps=100, every=1, extra="f_bind f_bind[1]"
    ).thermo
    found, expected = mean_of_series(thermo["f_bind"][1:]), 1 / (1 + np.exp(0.8 / 0.7))
    assert abs(found.value - expected) < 4 * found.error < 0.02
    assert thermo["f_bind[1]"].iloc[-1] == pytest.approx(2 * expected * (1 - expected), abs=0.02)


def test_a_run_with_binding_loads_and_resumes(tmp_path):
    knobs = {"n": 300, "length": 0, "tension": 0.8, "k_r": 2, "c_iso": 0.2, "binding": "yes"}
    knobs |= {"chemical_potential": 0, "binding_every": 30, "dump_every": 60, "thermo_every": 60}
    whole = simulate(new("tether", tmp_path / "whole", **knobs), steps=240)
    simulate(new("tether", tmp_path / "halves", **knobs), steps=120)
    resumed = simulate(tmp_path / "halves", steps=240)

    types = np.array([frame.types for frame in whole.frames])
    np.testing.assert_array_equal([frame.types for frame in resumed.frames], types)
    assert not types[:, :39].any()  # the handle and the frame
    np.testing.assert_allclose(types[:, 39:].mean(axis=1), whole.thermo["coverage"], atol=1e-9)
    assert np.mean(types[-1] != types[-2]) > 0.1
    assert evaluate(resumed.system()).energy == pytest.approx(whole.thermo["pe"].iloc[-1], abs=0.02)

    own = load(whole.path, like=whole.system(0))
    np.testing.assert_array_equal(own.frames[-1].types, types[-1])
    other = replace(whole.system(0), components=stock.spheres([[1, 1, 1]], 9).components)
    with pytest.warns(UserWarning, match="types that are not its own"):
        assert not load(whole.path, like=other).frames[-1].types.any()


@pytest.mark.parametrize(
    ("lines", "types", "message"),
    [
        ("", "1 1", "needs two different atom types"),
        ("", "1 3", r"atom \d+ has bonds"),
        ("pair_coeff 2 2 epsilon 4 stiffness 10", "1 2", "must have the same epsilon"),
        (
            "pair_style hybrid/scaled 0.5 meshless\npair_coeff * * meshless epsilon 5 stiffness 10",
            "1 2",
            "cannot follow pair_style hybrid/scaled",
        ),
    ],
)
def test_what_it_cannot_sample_is_refused(lines, types, message):
    fix = f"fix bind all meshless/bind 1 types {types} mu 0 temp 1 seed 1"
    with pytest.raises(SimulationError, match=message):
        evaluate(meshless.sheet(100, rods=1), f"{lines}\n{fix}\n", steps=1)
