cmake_minimum_required(VERSION 3.20)
project(pyclathrin LANGUAGES CXX)

add_subdirectory(lammps_src)

# An editable install reads these from the checkout instead.
if(SKBUILD_STATE STREQUAL "wheel")
  install(FILES Snakefile DESTINATION pyclathrin/workflow)
  install(DIRECTORY analysis inputs profiles DESTINATION pyclathrin/workflow PATTERN __pycache__ EXCLUDE)
endif()
