"""The physics of subunit/measure, against theory and brute force."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats
from support import subunits as plain
from support.lammps import instruction_sets
from support.subunits import SMOLUCHOWSKI, D, assert_agree, assert_near, measure, row, speck

from pyclathrin.models import subunit
from pyclathrin.run_folder.rates import read_record

SHORT_TIP = [1] * 7 + [2] + [1] * 5  # with one lateral neighbour


@pytest.mark.parametrize(
    ("steps", "simd"), [("uniform", ""), *(("gaussian", name) for name in instruction_sets())]
)
def test_free_driven_and_harmonic_diffusion(steps, simd, tmp_path):
    run = f"diffusion error 0 trials 4000 steps {steps} time 1"
    rates = measure(
        speck(),
        tmp_path,
        f"{run} timestep 0.1 record trials label free",
        f"{run} timestep 0.004 force 1.2 label driven",
        f"{run} timestep 0.004 spring 1.7 start 1.5 label held",
        simd=simd,
    )
    assert_near(row(rates, "variance", "free"), 2 * D, 0.03)
    ends = read_record(tmp_path, "site", "diffusion", "free")["position"]
    assert stats.kstest(ends, stats.norm(0, np.sqrt(2 * D)).cdf).pvalue > 1e-3
    # Metropolis steps of length s lose a share of about 0.8 F s of the drift.
    assert_near(row(rates, "mean", "driven"), 1.2 * D, 0.04, slack=0.06)
    assert_near(row(rates, "mean", "held"), 1.5 * np.exp(-1.7 * D), 0.02, slack=0.06)
    assert_near(row(rates, "variance", "held"), -np.expm1(-3.4 * D) / 1.7, 0.03, slack=0.05)


def test_steps_that_grow_with_the_distance_leave_free_diffusion_as_it_is(tmp_path):
    run = "diffusion error 0 trials 3000 time 1 timestep 0.0001 record trials variable yes"
    variance = row(measure(speck(), tmp_path, run), "variance")
    assert_near(variance, 2 * D, 0.03)
    assert variance.steps < 0.2 * 3000 / 0.0001
    ends = read_record(tmp_path, "site", "diffusion")["position"]
    assert stats.kstest(ends, stats.norm(0, np.sqrt(2 * D)).cdf).pvalue > 1e-3


def test_each_axis_has_its_own_diffusion_coefficients(tmp_path):
    run = "diffusion error 0 trials 4000 record trials"
    site = speck(diffusion=(0.9, 0.2, 0.7, 0.3))
    measure(
        site, tmp_path, f"{run} time 0.01 timestep 0.005", f"{run} time 2 timestep 0.05 label b"
    )
    short, long = (read_record(tmp_path, "site", "diffusion", label) for label in ("", "b"))
    positions, turns = plain.poses_of(short, site)
    assert positions.var(axis=0) / 0.02 == pytest.approx([0.2, 0.2, 0.9], rel=0.09)
    assert turns.as_rotvec().var(axis=0) / 0.02 == pytest.approx([0.3, 0.3, 0.7], rel=0.09)
    memory = plain.poses_of(long, site)[1].as_matrix().mean(axis=0).diagonal()
    assert memory == pytest.approx(np.exp(-2 * np.array([1.0, 1.0, 0.6])), abs=0.035)


def test_smoluchowskis_rate_for_an_absorbing_sphere(tmp_path):
    rates = measure(
        speck(width=0.5),
        tmp_path,
        "on method plain error 0.035 reuse 2 label plain",
        "on divisor 20 error 0.03 label fast",
        "capture from 7 goal arrival error 0.02 divisor 30 label between",
    )
    # Steps of a standard deviation s see a sphere that is smaller by 0.5826 s (Siegmund 1979).
    for label, divisor in (("plain", 10), ("fast", 20)):
        seen = SMOLUCHOWSKI * (1 - 0.5826 / (divisor * np.sqrt(3)))
        assert_near(row(rates, "k_arrival", label), 5 * seen, 0.025, slack=0.01)
        assert_near(row(rates, "k_on", label), 0.5 * seen, 0.04, slack=0.01)
    assert_near(row(rates, "p_arrival", "between"), (10 / 7 - 1) / (10 / 5 - 1), 0.025, slack=0.03)


def test_errors_and_intervals_match_the_scatter(tmp_path):
    runs = [f"on error 0.15 divisor 3 label {k}" for k in range(80)]
    found = measure(speck(width=0.2), tmp_path, *runs).xs("k_on", level="quantity")
    assert set(found["status"]) == {"converged"}
    assert found["error"].div(found["value"]).between(0.1, 0.1501).all()
    assert found["value"].std() / found["error"].mean() == pytest.approx(1, abs=0.25)
    mean = found["value"].mean()
    assert 70 <= ((found["low"] < mean) & (mean < found["high"])).sum() < 80


def test_a_round_well_has_its_exact_constant_and_lifetime(tmp_path):
    rates = measure(
        speck(energy=-6),
        tmp_path,
        "constant error 0.003",
        "off error 0.05 divisor 16 label fine",
        "off error 0.04 divisor 4 label fast",
        "off error 0.04 divisor 4 method plain label plain",
    )
    r = np.linspace(0, 4, 8001)[1:]
    energy = np.minimum(-6 * (1 - r**2 / 4), 0)
    weights = 4 * np.pi * r**2 * np.exp(-energy)
    volume = integrate.cumulative_trapezoid(weights, r, initial=0)
    assert_near(row(rates, "binding_constant"), np.interp(2, r, volume), 0.004)
    assert_near(row(rates, "bond_energy"), np.average(energy, weights=weights * (r < 2)), 0.003)
    lifetime = integrate.trapezoid(volume / (D * weights), r)  # the mean time of first passage
    assert_near(row(rates, "k_off", "fine"), 1e9 / lifetime, 0.06, slack=0.1)
    for quantity in ("k_off", "bond_energy", "breaks_per_escape"):
        assert_agree(row(rates, quantity, "fast"), row(rates, quantity, "plain"), 0.07)


@pytest.mark.parametrize(
    ("shape", "potential"),
    [
        ((4, 2, 3), "harmonic"),
        ((1.5, 2.5, 2.4), "harmonic"),
        ((3, 2, 1.6), "lj"),
        ((3, 2, 8), "lj"),
    ],
)
def test_overlaps_and_energies_against_brute_force(shape, potential, tmp_path):
    a, b, n = shape
    width = 20 if potential == "lj" else 3
    site = subunit.Site(
        shape={"half_length": a, "radius": b, "exponent": n},
        zones=[
            {"point": (0, 0, -a), "energy": -0.3, "width": width, "potential": potential},
            {"point": (b, 0, 0), "energy": -1.7, "width": 3, "target": (b, 0.4, 0.2)},
        ],
        lattice=[{"position": (0, 0, -2 * a)}, {"position": (b + 4.5, 0, 1), "axis": (1, 2, -2)}],
        radii={"arrival": 40, "unbinding": 40, "launch": 4000, "far": 5000},
    )
    measure(site, tmp_path, "constant trials 2 record trials")
    record = read_record(tmp_path, "site", "constant")
    positions, turns = plain.poses_of(record, site)
    assert record["energy"].to_numpy() == pytest.approx(
        plain.zone_energy(site, positions, turns), abs=1e-7
    )
    gauges = np.array(
        [plain.deepest_gauge(site, *pose) for pose in zip(positions, turns, strict=True)]
    )
    assert min((gauges < 1).sum(), (gauges > 1).sum(), 5 * (abs(gauges - 1) < 0.05).sum()) > 40
    assert record["overlap"][gauges < 1].all()
    assert not record["overlap"][gauges > 1.006].any()


def test_paths_stay_out_of_the_lattice_and_end_where_they_should(tmp_path):
    site = subunit.microtubule(SHORT_TIP, u_long=-9, u_lat=-2)
    measure(site, tmp_path, "off method plain trials 2 record paths")
    record = read_record(tmp_path, "site", "off")
    for _, path in record.groupby("trial"):
        assert 128 <= len(path) <= 256
        assert path["time"].is_monotonic_increasing
        assert path["contacts"].iloc[0] == 6
        distances = np.linalg.norm(path[["x", "y", "z"]], axis=1)
        assert distances[:-1].max() < 11 <= distances[-1]
    poses = zip(*plain.poses_of(record, site), strict=True)
    assert 1 <= min(plain.deepest_gauge(site, *pose) for pose in poses) < 1.01


@pytest.mark.parametrize(("grow_from", "delay"), [(0, 0), (1, 0), (3, 1), (9, 7)])
def test_steps_stay_shortest_up_to_a_chosen_distance(grow_from, delay, tmp_path):
    """The speck's zone is 2 wide. A path of at most 256 steps is recorded whole."""
    run = f"off method plain divisor 4 grow_from {grow_from} trials 30 error 0 record paths"
    measure(speck(), tmp_path, run)
    record = read_record(tmp_path, "site", "off")
    record["duration"] = -record.groupby("trial")["time"].diff(-1)
    steps = record.groupby("trial").filter(lambda path: len(path) < 128).dropna(subset="duration")
    distances = np.linalg.norm(steps[["x", "y", "z"]], axis=1)
    lengths = np.maximum(distances - delay, 2) / 4
    assert (distances > 3.3).sum() > 10
    clear = distances > 1.6  # nearer to the partner, steps are cut so as not to pass through it
    assert steps["duration"][clear].to_numpy() == pytest.approx(lengths[clear] ** 2 / (6 * D), 0.01)


def test_methods_agree_and_rates_give_the_constant_at_a_tip(tmp_path):
    site = subunit.microtubule(SHORT_TIP, stiffness=4, bonds="longitudinal")
    site = site.model_copy(
        update={"radii": site.radii.model_copy(update={"unbinding": 14, "launch": 50, "far": 200})}
    )
    rates = measure(
        site,
        tmp_path,
        "on error 0.05 divisor 4",
        "on error 0.08 divisor 4 method plain reuse 3 label plain",
        "off error 0.08 divisor 4 rebinding 2",
        "constant error 0.03",
    )
    for quantity in ("k_on", "k_arrival", "p_contacts_1"):
        assert_agree(row(rates, quantity), row(rates, quantity, "plain"), 0.1)
    for label in ("", "plain"):
        arrivals, chance = (row(rates, name, label).value for name in ("k_arrival", "p_contacts_3"))
        assert arrivals * chance == pytest.approx(row(rates, "k_on", label).value, rel=1e-6)
    on, off, back = (row(rates, name) for name in ("k_on", "k_off", "p_rebinding"))
    value = 1e9 * on.value / 602.214 / (off.value * (1 - back.value))
    error = value * np.linalg.norm([on.error / on.value, off.error / off.value, back.error])
    assert_agree(SimpleNamespace(value=value, error=error), row(rates, "binding_constant"), 0.11)


def test_the_site_may_be_turned_and_cross_the_boundary(tmp_path):
    site = subunit.microtubule(SHORT_TIP)
    first = measure(site, tmp_path / "a", "constant error 0.06")
    folder = subunit.system(site).write(tmp_path / "b")
    moves = "displace_atoms all rotate 1 2 3 1 -2 0.5 70\n"
    moves += "displace_atoms all move $(0.1-x[1]) $(0.1-y[1]) $(0.1-z[1])\n"  # into a corner
    (folder / "dynamics.lammps").write_text(moves + (folder / "dynamics.lammps").read_text())
    second = measure(site, folder, "constant error 0.06")
    for quantity in ("binding_constant", "bond_energy"):
        assert_agree(row(first, quantity), row(second, quantity), 0.09)


def test_the_censored_estimate_and_its_bound(tmp_path):
    run = "off method plain divisor 4 error 0"
    rates = measure(
        speck(energy=-6),
        tmp_path,
        f"{run} limit 100 trials 60 record trials",
        f"{run} limit 0.5 trials 71 label none",
    )
    runs = read_record(tmp_path, "site", "off")
    escapes = runs["escaped"].sum()
    assert 5 < escapes < 55
    assert row(rates, "k_off_censored").value == pytest.approx(-1e7 * np.log(1 - escapes / 60))
    assert row(rates, "k_off").value == pytest.approx(1e9 * escapes / runs["lifetime"].sum())
    bound = row(rates, "k_off_censored", "none")
    assert (bound.status, bound.low) == ("upper bound", 0)
    assert bound.value == bound.high == pytest.approx(1e9 * np.log(20) / (71 * 0.5))


@pytest.mark.parametrize("method", ["fast", "plain"])
def test_no_success_gives_a_bound(method, tmp_path):
    run = f"method {method} trials 1"
    limit = "limit 1" * (method == "plain")
    rates = measure(subunit.microtubule(SHORT_TIP), tmp_path, f"on {run}", f"off {run} {limit}")
    assert np.isfinite(rates[["value", "error", "low", "high"]]).all(axis=None)
    for quantity, true_value in (("k_on", 7), ("k_off", 1000)):
        assert row(rates, quantity).status == "upper bound"
        assert row(rates, quantity).value > true_value
