import math
import re
from pathlib import Path

import numpy as np
import pytest

from pyclathrin import InputError
from pyclathrin.models import subunit
from pyclathrin.models.subunit import assembly, theory
from pyclathrin.view import subunits

PAGE = Path(__file__).parents[3] / "docs" / "models" / "subunit.md"


def own_subunit():
    return re.search(r"^```yaml\n(.*?)^```", PAGE.read_text(), re.MULTILINE | re.DOTALL)[1]


def centres(site):
    return np.array([body.position for body in site.lattice])


def test_diffusion_follows_perrin_and_stokes():
    a, b, u = 4.3, 1.7, theory.BOLTZMANN * 310 / (math.pi * 0.7)
    f = math.sqrt(a * a - b * b)
    s = 2 / f * math.log((a + f) / b)
    assert theory.perrin(a, b, 310, 0.7) == pytest.approx(
        (
            u * ((2 * a * a - b * b) * s - 2 * a) / (16 * f * f),
            u * ((2 * a * a - 3 * b * b) * s + 2 * a) / (32 * f * f),
            3 * u * (2 * a - b * b * s) / (32 * f * f * b * b),
            3 * u * ((2 * a * a - b * b) * s - 2 * a) / (32 * (a**4 - b**4)),
        )
    )
    assert theory.perrin(b, b, 310, 0.7) == pytest.approx([u / (6 * b)] * 2 + [u / (8 * b**3)] * 2)
    assert theory.perrin(1e-5, b, 310, 0.7).parallel == pytest.approx(u * math.pi / (16 * b), 1e-4)


def test_a_microtubule_is_a_three_start_helix_of_touching_protofilaments():
    lengths = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 0]
    site = subunit.microtubule(lengths)
    points = centres(site)
    assert len(points) == sum(lengths)
    assert points[0] == pytest.approx([0, 0, -8])
    tube = 2 / math.sin(math.pi / 13)
    assert np.hypot(points[:, 0] + tube, points[:, 1]) == pytest.approx(tube)
    beside = points[np.linalg.norm(points, axis=1) < 5]
    assert np.hypot(*beside[:, :2].T) == pytest.approx([4, 4])
    assert sorted(beside[:, 2]) == pytest.approx([-12 / 13, 12 / 13])


def test_bonds_count_the_neighbours_as_the_assembly_does_also_at_the_seam():
    random, seen = np.random.default_rng(1), set()
    for target in (0, 12, 5) * 12:
        lengths = random.integers(2, 6, 13)
        site = subunit.microtubule(lengths, target, u_long=-21, u_lat=-4)
        count = assembly.Growth(np.zeros(1), lengths[None], np.zeros(1)).neighbours[0, target]
        assert sum(zone.energy for zone in site.zones) == pytest.approx(-21 - 4 * count)
        seen.add(count)
    assert seen == {0, 0.5, 1, 1.5, 2}


@pytest.mark.parametrize("polymer", ["tubulin", "actin"])
def test_a_survey_has_a_site_for_each_combination(polymer):
    knobs = {"polymer": polymer, "neighbours": "0, 1,2", "stiffness": [20, 80.5], "u_long": -18}
    sites = subunit.Survey.parse(knobs).sites()
    assert len(sites) == 6
    for n in range(3):
        zones = sites[f"neighbours_{n}_stiffness_80_5"].zones
        assert len(zones) == 3 + 3 * n
        assert -2 * zones[0].energy / zones[0].width ** 2 == pytest.approx(80.5)


def test_a_lagging_site_lies_below_the_far_protofilaments_and_a_leading_one_above():
    sites = subunit.Survey.parse({"tip": "leading,lagging"}).sites()
    assert np.sort(centres(sites["tip_leading"])[:, 2])[-3:] == pytest.approx([-24, -16, -8])
    assert (centres(sites["tip_lagging"])[:, 2] > 10).sum() >= 10
    assert [len(site.zones) for site in sites.values()] == [3, 3]


@pytest.mark.parametrize(
    ("knobs", "message"),
    [
        ({"neighbours": 3}, "neighbours.0 cannot be 3"),
        ({"lengths": "1,2,3"}, "lengths must be 13 numbers"),
        ({"lengths": [0] * 13}, "the length of protofilament 6 cannot be 0"),
        ({"lengths": [1] * 13, "target": 13}, "target cannot be 13"),
        ({"lengths": [1] * 13, "neighbours": 1}, "neighbours would have no effect"),
        ({"file": "a.yaml", "u_long": -3}, "u_long would have no effect"),
        ({"bonds": "lateral"}, "no lateral neighbour"),
        ({"sigma": 0.5}, "sigma needs potential=lj"),
        ({"stiffness": list(range(20, 60))}, "1 to 31 sites, not 40"),
    ],
)
def test_bad_knobs(knobs, message):
    with pytest.raises(InputError, match=message):
        subunit.system(subunit.Survey.parse(knobs).sites())


def test_the_documented_file_is_read_and_drawn(tmp_path):
    (tmp_path / "own.yaml").write_bytes(own_subunit().replace("\n", "\r\n").encode("utf-8-sig"))
    site = subunit.Survey.parse({"file": str(tmp_path / "own.yaml")}).sites()["site"]
    assert (site.shape.half_length, len(site.zones), site.radii.launch) == (2.5, 3, 400)
    assert site.lattice[1].axis == (0.1, 0, 1)
    red, _, blue = next(subunits.pictures([subunit.system(site)], 40, 4)).astype(int).T
    assert (red > blue + 60).sum() > 30  # the docked subunit
    assert (blue > red + 60).sum() > 30  # its partner


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[1.0, 0, -2.39]", "[1.0, 0, -2.0]", r"Zone 1 at \[1.0, 0.0, -2.0\] is off the surface"),
        ("[0, 0, -5]", "[0, 0, -4.5]", "starts inside the lattice: it overlaps lattice subunit 1"),
        ("[0, 0, -5]", "[0, 0, 0]", "starts inside the lattice"),
        ("arrival: 7", "arrival: 5", "radii are out of order"),
        ("unbinding: 8", "unbinding: 800", "radii are out of order"),
        ("energy: -6", "energy: 6", "line 4: zones 1 energy cannot be 6: it must be less than 0"),
        ("radius", "raduis", "line 2: shape raduis is not a known key"),
        ("radii:", "shape:", "line 10: .*shape is given twice"),
        ("format_version: 1", "format_version: 2", "has format 2"),
        ("zones:", "zones: [", "line 4: is not valid YAML"),
    ],
)
def test_bad_files(old, new, message, tmp_path):
    (tmp_path / "own.yaml").write_text(own_subunit().replace(old, new))
    with pytest.raises(InputError, match=f"own.yaml.*{message}"):
        subunit.from_yaml(tmp_path / "own.yaml")


def test_protofilaments_without_lateral_bonds_are_random_walks():
    growth = subunit.grow(100, k_on=3, concentration=5, longitudinal=-13, lateral=0)
    gain, loss = 15, 3e6 * math.exp(-13)
    steps = np.diff(growth.lengths, axis=0)
    assert steps.mean() == pytest.approx(gain - loss, abs=0.45)
    assert steps.var() == pytest.approx(gain + loss, rel=0.14)
    assert growth.additions[-1] == pytest.approx(13 * 100 * gain, rel=0.025)


def test_penalties_slow_the_tip_but_leave_its_equilibrium():
    bonds = {"longitudinal": -8.0, "lateral": -2.0, "k_on": 1}
    critical = 1e6 * math.exp(-10)
    free, slowed = (
        subunit.grow(100, concentration=critical, penalties=penalties, **bonds)
        for penalties in ((1, 1), (2, 8))
    )
    assert slowed.additions[-1] < 0.8 * free.additions[-1]
    for growth in (free, slowed):
        assert abs(growth.lengths[-1].sum()) < 3 * math.sqrt(2 * growth.additions[-1])
    shares = [(growth.neighbours == 0).mean() for growth in (free, slowed)]
    assert shares[0] == pytest.approx(shares[1], abs=0.05)


def test_penalties_on_addition_only_shrink_a_tip_at_the_critical_concentration():
    bonds = {"longitudinal": -8.0, "lateral": -2.0, "k_on": 1, "penalties": (2, 8)}
    growth = subunit.grow(100, concentration=1e6 * math.exp(-10), slows_loss=False, **bonds)
    assert growth.lengths[-1].sum() < -10 * math.sqrt(2 * growth.additions[-1])


def test_lateral_bonds_without_a_subunit_below_take_a_neighbour_as_the_partner():
    def site(**variant):
        return subunit.Survey(bonds="lateral", neighbours=1, **variant).sites()["site"]

    usual, bare = site(), site(inert_below=False)
    assert usual.zones == bare.zones
    gone = {body.position for body in usual.lattice} - {body.position for body in bare.lattice}
    np.testing.assert_allclose(list(gone), [[0, 0, -8]], atol=1e-9)
    assert np.linalg.norm(bare.lattice[0].position) == pytest.approx(np.hypot(4, 12 / 13))
    with pytest.raises(InputError, match="inert_below is for bonds='lateral' only"):
        subunit.microtubule([5] * 13, inert_below=False)
