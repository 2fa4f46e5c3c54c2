cmake_minimum_required(VERSION 3.20)
project(pyclathrin LANGUAGES CXX)

set(PYCLATHRIN_PLUGIN "" CACHE FILEPATH "A plugin built from these sources, to pack without compiling")
if(PYCLATHRIN_PLUGIN)
  install(FILES "${PYCLATHRIN_PLUGIN}" DESTINATION pyclathrin/plugin)
else()
  add_subdirectory(lammps_src)
endif()

# An editable install reads these from the checkout instead.
if(SKBUILD_STATE STREQUAL "wheel")
  install(FILES Snakefile DESTINATION pyclathrin/workflow)
  install(DIRECTORY analysis inputs profiles DESTINATION pyclathrin/workflow PATTERN __pycache__ EXCLUDE)
endif()
