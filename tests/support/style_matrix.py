"""The checks that every force style must pass. A test class inherits them and gives a `case`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from pyclathrin import System
from support.lammps import evaluate, instruction_sets
from support.systems import heated, kinetic_energy, moved, placed, relabelled, rotations_of

NVE = "fix move all nve/oriented\ntimestep {}\n"


@dataclass
class Case:
    system: System  # compact, and well inside a cubic box
    styles: Callable[[str], str]  # precision -> the commands that set all styles and coefficients
    energy: Callable[[System], float]  # the same energy, in plain numpy
    overlay: str  # the same styles under hybrid
    has_torques: bool = True
    newton_pair: str = ""  # the only settings that the style takes, if it is choosy
    newton_bond: str = ""

    def newton(self, setting):
        words = setting.split()
        return f"newton {self.newton_pair or words[0]} {self.newton_bond or words[-1]}"

    def state(self, system=None, lines="", precision="double", **options):
        return evaluate(system or self.system, self.styles(precision) + lines, **options)

    @cached_property
    def base(self):
        return self.state()

    @property
    def across_boundary(self):
        return moved(self.system, self.system.box * [0.5, 0.47, -0.52])


def assert_same(a, b, tolerance=1e-10):
    assert a.energy == pytest.approx(b.energy, rel=tolerance)
    for name in ("forces", "torques", "virial"):
        expected = getattr(b, name)
        limit = tolerance * np.abs(expected).max()
        np.testing.assert_allclose(getattr(a, name), expected, rtol=0, atol=limit, err_msg=name)


class StyleMatrix:
    @pytest.fixture
    def base(self, case):
        return case.base

    @pytest.mark.parametrize("simd", instruction_sets())
    def test_energy_matches_numpy(self, case, base, simd):
        state = case.state(simd=simd)
        assert state.energy == pytest.approx(case.energy(case.system), rel=1e-11)
        assert_same(state, base)

    @pytest.mark.parametrize("seed", range(2))
    @pytest.mark.parametrize(("move", "response"), [("shifts", "forces"), ("turns", "torques")])
    def test_finite_differences(self, case, base, move, response, seed):
        step = 1e-7 * np.random.default_rng(seed).normal(size=(len(case.system), 3))
        ahead, behind = (case.state(moved(case.system, **{move: s * step})) for s in (1, -1))
        work = np.sum(getattr(base, response) * step)
        assert (work != 0) == (move == "shifts" or case.has_torques)
        assert (behind.energy - ahead.energy) / 2 == pytest.approx(work, rel=2e-5)

    def test_virial_is_the_response_to_strain(self, case):
        # A triangular strain, as of a LAMMPS box: the virial with torques is not symmetric.
        weights = np.array([0.7, -1.1, 0.4, 0.9, -0.6, 1.3]) * 1e-7
        strain = np.diag(weights[:3])
        strain[[0, 0, 1], [1, 2, 2]] = weights[3:]
        ahead, behind = (
            case.energy(placed(case.system, case.system.unwrapped @ (np.eye(3) + s * strain)))
            for s in (1, -1)
        )
        virial = case.state(case.across_boundary).virial
        assert (behind - ahead) / 2 == pytest.approx(virial @ weights, rel=2e-5)

    def test_per_atom_values_add_up(self, base):
        assert base.own_energy.sum() == pytest.approx(base.energy, rel=1e-11)
        np.testing.assert_allclose(base.own_virial.sum(axis=0), base.virial, rtol=1e-9)

    def test_rotation(self, case, base):
        turn, centre = Rotation.from_rotvec([0.4, -1.9, 0.8]), case.system.box / 2
        positions = centre + turn.apply(case.system.unwrapped - centre)
        state = case.state(placed(case.system, positions, turn * rotations_of(case.system)))
        assert state.energy == pytest.approx(base.energy, rel=1e-11)
        np.testing.assert_allclose(state.forces, turn.apply(base.forces), atol=1e-7)
        np.testing.assert_allclose(state.torques, turn.apply(base.torques), atol=1e-7)

    @pytest.mark.parametrize("newton", ["on", "off", "off on", "on off"])
    def test_translation_across_the_boundary(self, case, base, newton):
        assert_same(case.state(case.across_boundary, before=case.newton(newton)), base)

    def test_relabelling(self, case, base):
        order = np.random.default_rng(1).permutation(len(case.system))
        state = case.state(relabelled(case.system, order))
        state.forces, state.torques = (a[np.argsort(order)] for a in (state.forces, state.torques))
        assert_same(state, base)

    @pytest.mark.parametrize("simd", instruction_sets())
    def test_mixed_precision_is_close_to_double(self, case, base, simd):
        state = case.state(case.across_boundary, precision="mixed", steps=1, simd=simd)
        assert_same(state, base, tolerance=3e-5)
        assert np.abs(state.forces - base.forces).max() > 1e-8  # it really was single precision

    def test_run_0_is_always_double(self, case, base):
        assert_same(case.state(precision="mixed"), base)

    def test_steps_that_tally_nothing_get_the_same_forces(self, case):
        start = heated(case.across_boundary)
        quiet, tallied = (case.state(start, NVE.format(0.002), steps=20, every=n) for n in (20, 1))
        assert_same(quiet, tallied)

    @pytest.mark.parametrize("precision", ["double", "mixed"])
    def test_energy_is_conserved_to_second_order(self, case, precision):
        start = heated(case.across_boundary)

        def wander(timestep):
            steps = round(0.6 / timestep)
            state = case.state(
                start, NVE.format(timestep), precision, steps=steps, every=steps // 30
            )
            total = state.thermo["pe"] + 3 * len(start) * state.thermo["c_spin"]
            return np.sqrt(np.mean((total - total[0]) ** 2))

        coarse, fine = wander(0.002), wander(0.0005)
        assert coarse < 5e-3 * kinetic_energy(start)
        assert fine < coarse / 8

    @pytest.mark.parametrize(("ranks", "newton"), [(2, "on"), (2, "off"), (4, "on")])
    def test_ranks_agree(self, case, ranks, newton):
        start, lines = heated(case.system), NVE.format(0.003) + "neighbor 0.1 bin\n"
        serial = case.state(start, lines, steps=30)
        parallel = case.state(start, lines, steps=30, ranks=ranks, before=case.newton(newton))
        assert_same(parallel, serial, tolerance=1e-8)

    def test_threads_agree(self, case):
        lines = NVE.format(0.002) + "replicate 3 3 3\n"
        one, two = (case.state(None, lines, steps=5, threads=count) for count in (1, 2))
        assert_same(two, one)

    def test_restart_keeps_styles_and_coefficients(self, case, base):
        lines = "write_restart state.restart\nclear\nread_restart state.restart\n"
        assert_same(case.state(None, lines), base)

    def test_data_file_keeps_the_energy(self, case, base):
        lines = (
            "write_data state.data nocoeff\nclear\natom_style hybrid molecular ellipsoid\n"
            "special_bonds lj 1 1 1\nread_data state.data\n" + case.styles("double")
        )
        assert_same(case.state(case.across_boundary, lines, before=case.newton("off")), base)

    def test_hybrid(self, case, base):
        assert_same(case.state(case.across_boundary, case.overlay), base)
