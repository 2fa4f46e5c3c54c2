# conda env create -f environment.yml && conda activate pyclathrin
# LAMMPS comes from its wheel: conda-forge's build has no headers for a plugin.
name: pyclathrin
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - cxx-compiler
  - make
  - pip
  - pip:
      - .
