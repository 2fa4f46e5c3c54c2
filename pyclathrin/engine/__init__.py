"""Finding and running LAMMPS."""
