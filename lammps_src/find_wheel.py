"""Print, as a CMake list, the LAMMPS wheel's version date and the folders of its headers."""

from datetime import date
from importlib import metadata
from pathlib import Path


def header_folder(distribution: str, header: str) -> str:
    files = metadata.files(distribution) or []
    return next(str(Path(file.locate()).parent) for file in files if file.name == header)


if __name__ == "__main__":
    released = date(*map(int, metadata.version("lammps").split(".")[:3]))
    version = f"{released.day} {released:%b %Y}"
    print(version, header_folder("lammps", "lammps.h"), header_folder("mpich", "mpi.h"), sep=";")
