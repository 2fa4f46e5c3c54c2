"""A system in a LAMMPS instance of this process."""

import contextlib
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, Self

from pyclathrin.core.errors import InputError, SimulationError
from pyclathrin.core.force_field import units_under
from pyclathrin.core.parameters import Count, Natural, Positive, checked
from pyclathrin.core.quantities import reduced
from pyclathrin.engine.launch import SHARED_STATE, execute, start_library
from pyclathrin.run_folder import commands
from pyclathrin.run_folder.data_file import data_file_text
from pyclathrin.run_folder.limits import require_runnable
from pyclathrin.system import System, read_system

_LONGEST_RUN = 2**31 - 1


class Simulation:
    """Run the usual dynamics of a system's models in this Python process.

    Nothing is written to a run folder. Use it in a `with` block, which frees LAMMPS at the end.

    Parameters
    ----------
    system
        The state to start from. It is not changed.
    seed
        The seed of the random numbers.
    thermostat
        If true, the dynamics is Langevin's at kT = 1. If false, it conserves the energy (NVE), and
        Monte Carlo moves are turned off.
    damp
        The time in t0 in which friction takes a particle's momentum; 1 by default.
    timestep
        A time step that replaces the model's own, in t0 or as a quantity.

    Examples
    --------
    >>> with pc.Simulation(patchy.monomer(), seed=1) as sim:
    ...     sim.run(100)
    ...     warm = sim.system()
    >>> len(warm), bool(warm.velocities.any())
    (13, True)
    """

    def __init__(
        self,
        system: System,
        seed: int = 1,
        *,
        thermostat: bool = True,
        damp: float | None = None,
        timestep: float | str | None = None,
    ) -> None:
        if not isinstance(system, System):
            raise InputError(f"system must be a System, not a {type(system).__name__}.")
        require_runnable(system)
        variables = {"seed": checked("seed", seed, Natural)}
        if damp is not None:
            variables["damp"] = checked("damp", damp, Positive)
        if timestep is not None:
            step = reduced("timestep", timestep, "t0", units_under(system, variables))
            variables["timestep"] = checked("timestep", step, Positive)
        self._components = system.components
        observables = commands.observables(system)
        self._energy_terms = list(observables.energies)
        self._lammps = start_library()
        try:
            with tempfile.TemporaryDirectory() as scratch:
                data = Path(scratch, "system.data")
                data.write_text(data_file_text(system))
                with SHARED_STATE:
                    self._command(*commands.BEFORE_DATA, f'read_data """{data}"""')
            self._command(
                *(f"variable {name} index {value}" for name, value in variables.items()),
                *commands.interactions(system),
                *observables.commands,
                *commands.dynamics(system, thermostat),
                "thermo_style custom step pe ${observables}",
                "thermo_modify norm no",
            )
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def lammps(self) -> Any:
        """The `lammps.lammps` object, for anything that this class does not offer."""
        if self._lammps is None:
            raise SimulationError("This simulation is closed.")
        return self._lammps

    def close(self) -> None:
        """Free the LAMMPS instance, as the end of a `with` block does."""
        if self._lammps is not None:
            with SHARED_STATE:
                self._lammps.close()
            self._lammps = None

    def energy(self) -> dict[str, float]:
        """Compute the potential energy of the present state, in double precision.

        Returns
        -------
        dict
            The energy in kT under the key "total", and each of the terms that add up to it.

        Examples
        --------
        >>> with pc.Simulation(patchy.cage("barrel", eps_tt=5.0)) as sim:
        ...     energy = sim.energy()
        >>> list(energy)
        ['total', 'repulsion', 'attraction', 'stretch', 'bend', 'twist']
        >>> round(energy["total"])
        -1555
        """
        self._command("run 0 post no")
        terms = {name: float(self.lammps.extract_variable(name)) for name in self._energy_terms}
        return {"total": float(self.lammps.eval("c_thermo_pe")), **terms}

    def run(self, steps: int) -> None:
        """Advance the simulation by a number of time steps.

        Ctrl-C stops it between two steps, and it can go on from there.

        Parameters
        ----------
        steps
            The number of time steps.

        Examples
        --------
        >>> with pc.Simulation(patchy.monomer()) as sim:
        ...     sim.run(100)
        ...     sim.lammps.extract_global("ntimestep")
        100
        """
        if checked("steps", steps, Natural) > _LONGEST_RUN:
            raise InputError(f"steps cannot be {steps}: one run has at most {_LONGEST_RUN}.")
        self._until_interrupted(f"run {int(steps)} post no")

    def minimize(self, tolerance: float = 1e-3, max_iterations: int = 100_000) -> dict[str, float]:
        """Move the positions and orientations to the nearest minimum of the energy.

        The step count and the time stay as they were.

        Parameters
        ----------
        tolerance
            The descent ends when the norm of all forces (in kT/σ) and torques (in kT) is below
            this, or when rounding stops it.
        max_iterations
            The most iterations to take. A warning says if they did not reach the minimum.

        Returns
        -------
        dict
            The energy at the minimum in kT, as `energy` gives it.

        Examples
        --------
        A lone triskelion goes back to its rest shape, which has no energy.

        >>> with pc.Simulation(patchy.monomer()) as sim:
        ...     sim.run(100)
        ...     round(abs(sim.minimize()["total"]), 2)
        0.0
        """
        tolerance = checked("tolerance", tolerance, Positive)
        limit = checked("max_iterations", max_iterations, Count)
        step, time = self.lammps.extract_global("ntimestep"), self.lammps.eval("time")
        try:
            self._until_interrupted(
                f"minimize 0 {tolerance} {limit} {min(100 * limit, _LONGEST_RUN)}"
            )
            if self.lammps.extract_global("ntimestep") - step >= limit:
                warnings.warn(f"The minimum was not reached in {limit} iterations.", stacklevel=2)
        finally:
            self._command(f"reset_timestep {step} time {time!r}")
        return self.energy()

    def system(self) -> System:
        """Return the present state.

        Returns
        -------
        System
            The particles as they are now, with the parameters that the simulation started with.

        Examples
        --------
        >>> with pc.Simulation(patchy.cage("barrel")) as sim:
        ...     sim.run(20)
        ...     cages.census(sim.system())[0]["size"]
        36
        """
        with tempfile.TemporaryDirectory() as scratch:
            data = Path(scratch, "state.data")
            self._command(f'write_data """{data}""" nocoeff nofix nolabelmap')
            return read_system(data, self._components)

    def _until_interrupted(self, line: str) -> None:
        """Python sees a signal only between its own steps, so LAMMPS works in another thread."""
        with ThreadPoolExecutor(1) as pool:
            work = pool.submit(self._command, line)
            try:
                work.result()
            except KeyboardInterrupt:
                while not work.done():
                    self.lammps.force_timeout()
                    with contextlib.suppress(KeyboardInterrupt):
                        wait([work], 0.05)
                self._command("timer timeout off")
                raise

    def _command(self, *lines: str) -> None:
        execute(self.lammps, *lines)
