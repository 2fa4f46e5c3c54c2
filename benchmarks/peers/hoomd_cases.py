"""Yardsticks in HOOMD-blue. Its own Python runs this with a case's name, and gets ns per
particle and step."""

import math
import sys
from typing import Any

import hoomd
import numpy as np
from hoomd import md, mpcd

from benchmarks.peers.icosphere import icosphere
from benchmarks.timing import best_seconds


def patchy() -> tuple[Any, int]:
    """3900 unbonded one-patch beads in a 60^3 box, cutoff 1.74, Langevin."""
    simulation = _randomly_oriented_grid(3900, 60.0)
    simulation.state.thermalize_particle_momenta(hoomd.filter.All(), kT=1.0)
    neighbors = md.nlist.Cell(buffer=1.0)
    pair = md.pair.aniso.PatchyLJ(neighbors, default_r_cut=1.74)
    pair.params.default = {
        "pair_params": {"epsilon": 1.0, "sigma": 1.0},
        "envelope_params": {"alpha": math.pi / 4, "omega": 20.0},
    }
    pair.directors["A"] = [(1, 0, 0)]
    core = md.pair.LJ(neighbors, default_r_cut=2 ** (1 / 6), mode="shift")
    core.params.default = {"epsilon": 1.0, "sigma": 1.0}
    simulation.operations.integrator = md.Integrator(
        dt=0.005,
        methods=[md.methods.Langevin(hoomd.filter.All(), kT=1.0)],
        forces=[pair, core],
        integrate_rotational_dof=True,
    )
    return simulation, 1000


def mesh_dihedral() -> tuple[Any, int]:
    return _vesicle(md.mesh.bending.BendingRigidity), 500


def mesh() -> tuple[Any, int]:
    return _vesicle(md.mesh.bending.Helfrich), 500


def mesh_flip_1() -> tuple[Any, int]:
    simulation = _vesicle(md.mesh.bending.Helfrich)
    forces = list(simulation.operations.integrator.forces)
    flips = md.update.MeshDynamicalBonding(1, forces[0].mesh, kT=1.0, forces=forces)
    simulation.operations.updaters.append(flips)
    return simulation, 200


def _vesicle(bending_style: Any) -> Any:
    """2562 vertices with tethers, bending and an area term, but no self-avoidance; Langevin."""
    radius = 13.5
    vertices, triangles = icosphere(4)
    snapshot = hoomd.Snapshot()
    snapshot.configuration.box = [60, 60, 60, 0, 0, 0]
    snapshot.particles.types = ["A"]
    snapshot.particles.N = len(vertices)
    snapshot.particles.position[:] = radius * vertices
    simulation = hoomd.Simulation(hoomd.device.CPU(notice_level=1), seed=1)
    simulation.create_state_from_snapshot(snapshot)
    surface = hoomd.mesh.Mesh()
    surface.types = ["mesh"]
    surface.triangulation = {"type_ids": [0] * len(triangles), "triangles": triangles}
    tether = md.mesh.bond.Tether(surface)
    tether.params["mesh"] = {"k_b": 80.0, "l_min": 0.67, "l_c1": 0.85, "l_c0": 1.15, "l_max": 1.33}
    bending = bending_style(surface)
    bending.params["mesh"] = {"k": 20.0}
    area = md.mesh.conservation.TriangleArea(surface)
    area.params["mesh"] = {"k": 10.0, "A0": 4 * math.pi * radius**2 / len(triangles)}
    simulation.state.thermalize_particle_momenta(hoomd.filter.All(), kT=1.0)
    bath = md.methods.Langevin(hoomd.filter.All(), kT=1.0)
    simulation.operations.integrator = md.Integrator(
        dt=0.001, methods=[bath], forces=[tether, bending, area]
    )
    return simulation


def srd() -> tuple[Any, int]:
    """45^3 cells of 5 solvent particles, with a shifted, thermostatted collision every step."""
    side, count, random = 45, 5 * 45**3, np.random.default_rng(1)
    snapshot = hoomd.Snapshot()
    snapshot.configuration.box = [side, side, side, 0, 0, 0]
    snapshot.particles.types = ["A"]
    snapshot.mpcd.types = ["S"]
    snapshot.mpcd.N = count
    snapshot.mpcd.position[:] = random.uniform(-side / 2, side / 2, (count, 3))
    snapshot.mpcd.velocity[:] = random.normal(size=(count, 3))
    simulation = hoomd.Simulation(hoomd.device.CPU(notice_level=1), seed=1)
    simulation.create_state_from_snapshot(snapshot)
    simulation.operations.integrator = mpcd.Integrator(
        dt=0.1,
        streaming_method=mpcd.stream.Bulk(period=1),
        collision_method=mpcd.collide.StochasticRotationDynamics(period=1, angle=90, kT=1.0),
        mpcd_particle_sorter=mpcd.tune.ParticleSorter(trigger=20),
    )
    simulation.operations.integrator.cell_list.shift = True
    return simulation, 60


def _randomly_oriented_grid(count: int, length: float) -> Any:
    side = math.ceil(count ** (1 / 3))
    sites = np.indices((side,) * 3).reshape(3, -1).T[:count]
    quaternions = np.random.default_rng(1).normal(size=(count, 4))
    snapshot = hoomd.Snapshot()
    snapshot.configuration.box = [length, length, length, 0, 0, 0]
    snapshot.particles.types = ["A"]
    snapshot.particles.N = count
    snapshot.particles.position[:] = ((sites + 0.5) / side - 0.5) * length
    snapshot.particles.orientation[:] = quaternions / np.linalg.norm(quaternions, axis=1)[:, None]
    snapshot.particles.moment_inertia[:] = 1.0
    simulation = hoomd.Simulation(hoomd.device.CPU(notice_level=1), seed=1)
    simulation.create_state_from_snapshot(snapshot)
    return simulation


def main(case: str) -> None:
    simulation, steps = globals()[case]()
    seconds = best_seconds(lambda: simulation.run(steps))
    particles = simulation.state.N_particles + simulation.state.get_snapshot().mpcd.N
    print(1e9 * seconds / (particles * steps))


if __name__ == "__main__":
    main(sys.argv[1])
