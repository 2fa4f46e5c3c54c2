"""The expected numbers are worked by hand, with kT = 4.1143 pN nm and N_A = 6.0221e23."""

import json

import numpy as np
import pint
import pytest

import pyclathrin as pc
from pyclathrin.core.quantities import in_lab, reduced, stated_unit
from pyclathrin.core.units import Units
from pyclathrin.measure import with_units
from pyclathrin.models import meshless, patchy, segmented, stock, subunit, triangulated
from pyclathrin.protocols.examples import all_examples

GIANI, NOGUCHI = Units(17.0, time_s=1.0, time_note=""), Units(2.0, time_s=1e-7)


@pytest.mark.parametrize(
    ("quantity", "unit", "units", "expected"),
    [
        ("0.01 pN/nm", "kT/sigma^2", GIANI, 0.70242),  # 0.01 * 289 / 4.1143
        ("1e-5 N/m", "kT/sigma^2", GIANI, 0.70242),
        ("0.5 mN/m", "kT/sigma^2", NOGUCHI, 0.48611),
        ("0.5 kT/σ²", "kT/sigma^2", NOGUCHI, 0.5),
        ("1 kT/nm^2", "kT/sigma^2", NOGUCHI, 4.0),
        ("1 uM", "1/sigma^3", GIANI, 2.9587e-3),  # 6.0221e-7 / nm^3 * 4913 nm^3
        ("1 µM", "1/sigma^3", GIANI, 2.9587e-3),
        ("1000nM", "1/sigma^3", GIANI, 2.9587e-3),
        ("20 kT", "kT", Units(), 20.0),
        ("20 k_BT", "kT", Units(), 20.0),
        ("1 kcal/mol", "kT", Units(), 1.6887),  # 4184 / (8.3145 * 298)
        ("8.2e-20 J", "kT", Units(), 19.930),
        ("10 pN nm", "kT", Units(), 2.4305),
        ("2 pN", "kT/nm", Units(), 0.48611),
        ("340 Å", "sigma", GIANI, 2.0),
        ("340 A\u030a", "sigma", GIANI, 2.0),
        ("0.05 1/nm", "1/sigma", NOGUCHI, 0.1),
        ("-0.05/nm", "1/sigma", NOGUCHI, -0.1),
        ("1 kPa", "kT/sigma^3", NOGUCHI, 1.9444e-3),
        ("12.9 um^2/s", "sigma^2/s", GIANI, 44637),
        ("2 mm/s", "sigma/tau_0", NOGUCHI, 0.1),
        ("0.2 us", "seconds", GIANI, 2e-7),
        ("10 kHz", "1/s", GIANI, 1e4),
        ("1.5 rad", "degrees", Units(), 85.944),
        ("37 degC", "K", Units(), 310.15),
        (pint.Quantity(34, "nm"), "sigma", GIANI, 2.0),
        (["34 nm", 3, "1 um"], "sigma", GIANI, [2, 3, 58.824]),
        ("34 nm, 51 nm", "sigma", GIANI, [2, 3]),
    ],
)
def test_quantities_become_reduced_numbers(quantity, unit, units, expected):
    assert reduced("x", quantity, unit, units) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("bare", [3, 0.5, "1e-3", "1E5", "-2.", "1_000", "rigid", None])
def test_bare_values_stay(bare):
    assert reduced("x", bare, "sigma", GIANI) == bare


@pytest.mark.parametrize(
    ("unit", "number", "name"),
    [
        ("kT/sigma^2", 0.014236, "pN/nm"),
        ("kT/sigma", 0.24202, "pN"),
        ("1/sigma^3", 337.99, "uM"),
        ("sigma^4", 83521, "nm^4"),
        ("kT", 1, "kT"),
    ],
)
def test_reduced_units_in_the_laboratory(unit, number, name):
    assert in_lab(unit, GIANI) == (pytest.approx(number, rel=1e-4), name)


@pytest.mark.parametrize(
    ("knob", "value", "message"),
    [
        ("tension", "0.01 pN", "another dimension. It must be a force per length"),
        ("tension", "0.01 pN/nM", "must be a force per length, such as '1 pN/nm'"),
        ("tension", "1 furlongs per fortnite", "is unknown. It must be a force per length"),
        ("tension", "1 pN/nm^9^9^9", "is unknown"),
        ("tension", "0,01 pN/nm", "must be a valid number"),
        ("clathrin_concentration", "1 um", "must be a concentration"),
        ("clathrin_concentration", "1 mg/ml", "must be a concentration"),
        ("clathrin_concentration", "-1 uM", "greater than or equal to 0"),
        ("bending_rigidity", "20 nm", "must be an energy"),
        ("steps", "20 ms", "valid integer"),
    ],
)
def test_a_wrong_quantity_is_refused_with_the_dimension(knob, value, message, tmp_path):
    with pytest.raises(pc.InputError, match=f"^{knob} cannot be .*{message}"):
        pc.new("coated-pit", tmp_path / "pit", **{knob: value})
    assert not (tmp_path / "pit").exists()


def test_an_angle_is_no_ratio():
    with pytest.raises(pc.InputError, match="must be an angle"):
        segmented.bulk(1, pucker="50 percent")


def test_builders_take_quantities():
    assert meshless.tube(600, "24 nm").box[2] == 12
    assert meshless.tube(600, "48 nm", sigma_nm="4 nm").box[2] == 12
    assert triangulated.sheet(100, height="130 nm").box[2] == 20
    assert triangulated.sheet(100, height="170 nm", bending="laplacian").box[2] == 10
    assert patchy.gas(2, ["130 nm", 21, "0.143 um"]).box.tolist() == [20, 21, 22]
    places = pint.Quantity(np.array([[13.0, 26, 39]]), "nm")
    assert stock.spheres(places, 10, sigma_nm=6.5).positions.tolist() == [[2, 4, 6]]
    pit = segmented.lattice(
        6, nodes=300, tension="0.01 pN/nm", bending_rigidity="20 kT", l12="34 nm"
    )
    mesh, proteins = (component.model for component in pit.components)
    assert (mesh.tension, mesh.modulus, proteins.l12) == pytest.approx((0.70242, 20.305, 2), 1e-4)
    warm = subunit.actin([1, 1], temperature="37 degC", u_long="-60 pN nm", bonds="longitudinal")
    assert sum(zone.energy for zone in warm.zones) == pytest.approx(-60 / 4.2821, rel=1e-4)
    with pytest.raises(pc.InputError, match="no model says how long sigma is"):
        stock.spheres([[1, 1, 1]], 10, diameter="5 nm")


def test_a_coat_sets_sigma_unless_a_quantity_has_fixed_another():
    assert meshless.sheet(260).units.sigma_nm == 2
    coated = patchy.lattice(6, on=meshless.sheet(260, bending_rigidity="16 kT"))
    assert coated.units.sigma_nm == 6.5
    tense = coated.with_parameters("membrane", tension="0.1 pN/nm")
    assert tense.components[0].model.tension == pytest.approx(1.0269, rel=1e-4)
    same = patchy.lattice(6, on=meshless.sheet(260, tension="0.1 pN/nm", sigma_nm=6.5))
    assert same.components[0].model.tension == tense.components[0].model.tension
    with pytest.raises(pc.InputError, match=r"sigma = 2 nm and another 6\.5 nm"):
        patchy.lattice(6, on=meshless.sheet(260, tension="0.1 pN/nm"))


def test_units_of_time():
    assert segmented.bulk(1).units == GIANI
    assert segmented.bulk(1, sampling="equilibrium").units.time_s is None
    assert meshless.sheet(100).units.time_s == pytest.approx(1e-7)
    assert patchy.monomer().units.time_s == pytest.approx(42.25 / 65 / 12.9e6)
    assert "triskelion diffuses at 12.9" in patchy.monomer().units.time_note


def test_a_mapped_triskelion_diffuses_as_stated(tmp_path):
    knobs = {"damp": 4, "steps": 160_000, "dump_every": 1600, "thermo_every": 1600}
    run = pc.simulate(pc.new("triskelion", tmp_path / "one", **knobs))
    table = run.measure(centre, units="lab")
    lag, places = table["time (s, mapped)"][2], table[["x (nm)", "y (nm)", "z (nm)"]].to_numpy()
    squares = np.sum((places[2:] - places[:-2]) ** 2, axis=1).mean()
    inertial = 1 - (1 - np.exp(-4)) / 4  # of Langevin dynamics, after four times damp
    assert squares / (6 * lag * inertial) == pytest.approx(12.9e6, rel=0.3)


@with_units(x="sigma", y="sigma", z="sigma")
def centre(frame):
    return dict(zip("xyz", frame.unwrapped.mean(axis=0), strict=True))


def test_run_folders_take_quantities_and_record_their_units(tmp_path):
    small = {"area": "1.4e4 nm^2", "coat": 0, "steps": 0, "tension": "0.1 pN/nm"}
    folder = pc.new("coated-membrane", tmp_path / "a", clathrin_concentration="0 M", **small)
    run = pc.simulate(folder, damp=2)
    assert run.metadata["knobs"]["tension"] == pytest.approx(1.0269, rel=1e-4)
    recorded = json.loads((folder / "run.json").read_text())["units"]
    assert recorded == run.units.to_record()
    assert (recorded["sigma_nm"], recorded["kt_pn_nm"]) == pytest.approx((6.5, 4.1143), rel=1e-4)
    assert "damp = 2" in recorded["time_note"]
    after = pc.load(pc.branch(run, tmp_path / "b", tension="0.2 mN/m", c_iso="0.02/nm"))
    assert after.metadata["knobs"]["tension"] == pytest.approx(2.0538, rel=1e-4)
    assert after.frame().components[0].model.c_iso == 0.13
    with pytest.raises(pc.InputError, match="friction is what maps time"):
        pc.new("cage", tmp_path / "c", damp="1 ns")

    tube = pc.new("rod-tube", tmp_path / "d", n=600, length="24 nm", rods=2)
    pc.add_ladder(tube, "c_rod", ["0.05/nm", "0.1/nm"])
    assert json.loads((tube / "ladder.json").read_text())["values"] == [0.1, 0.2]


def test_a_friction_edited_in_the_included_file_maps_the_time(tmp_path):
    file = pc.new("membrane-strip", tmp_path / "a") / "dynamics.lammps"
    file.write_text(file.read_text().replace("damp index 1.0", "damp index 3.0"))
    assert pc.load(file.parent).units.time_s == pytest.approx(3e-7)


def test_a_concentration_gives_a_reservoir_or_a_number(tmp_path):
    pit = pc.load(pc.new("coated-pit", tmp_path / "a", clathrin_concentration="1 uM", nodes=700))
    proteins = pit.frame().components[1].model
    assert proteins.clathrin_concentration == pytest.approx(2.9587e-3, rel=1e-4)
    assert proteins.adaptor_concentration is None
    knobs = {"clathrin_concentration": "5 uM", "coat": 0}
    start = pc.load(pc.new("coated-membrane", tmp_path / "b", **knobs)).frame()
    litres = start.box.prod() * 6.5**3 * 1e-24
    assert len(start.coats()[0][0]) == round(5e-6 * 6.0221e23 * litres) > 20


PURE_NUMBERS = {
    *("k_r", "pairing", "reduced_volume", "settle_attraction", "error", "off_error", "warm"),
    *("cold", "constant_error", "scatter", "budget", "return_budget", "path_budget", "off_budget"),
    *("radius_budget", "divisor_budget", "damp", "t", "toe_share", "exponent", "lateral_spread"),
    *("mass", "strength", "adhesion"),
}


def test_every_knob_and_parameter_with_a_dimension_states_its_unit():
    unstated = set()
    for example in all_examples().values():
        knobs = example.knobs.items()
        unstated |= {n for n, knob in knobs if isinstance(knob.value, float) and not knob.unit}
        for model in [*example.models, stock.Spheres, subunit.tips.Tubulin]:
            unstated |= {
                name
                for name, field in model.model_fields.items()
                if isinstance(field.default, float) and not stated_unit(field.description)
            }
    assert unstated <= PURE_NUMBERS
