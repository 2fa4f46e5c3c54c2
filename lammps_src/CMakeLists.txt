# Builds pyclathrinplugin.so. It links nothing of LAMMPS, MPI or OpenMP: the host provides them.
set(LAMMPS_SOURCE_DIR "" CACHE PATH
    "The src folder of your own LAMMPS; by default the headers of the lammps wheel are used")
option(LAMMPS_SERIAL "Your own LAMMPS was built without MPI" OFF)
option(PYCLATHRIN_CUDA "Build the GPU back end, if there is a CUDA compiler" ON)
option(PYCLATHRIN_WERROR "Treat compiler warnings as errors" OFF)
option(PYCLATHRIN_SANITIZE "Check addresses and undefined behaviour; see `make sanitize`" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

file(STRINGS "${PROJECT_SOURCE_DIR}/pyproject.toml" version REGEX "^version = ")
string(REGEX MATCH "[0-9][^\"]*" version "${version}")

add_library(settings INTERFACE)
target_include_directories(settings INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(settings INTERFACE -Wall -Wextra -Wno-unknown-pragmas -fno-math-errno
  -fno-trapping-math -ffp-contract=fast $<$<BOOL:${PYCLATHRIN_WERROR}>:-Werror>)
if(PYCLATHRIN_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(settings INTERFACE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(settings INTERFACE ${sanitizers})
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS kernels/*.cpp styles/*.cpp)
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS kernels/*.simd.cpp)
list(REMOVE_ITEM sources ${simd_sources})
add_library(pyclathrinplugin MODULE ${sources})
# These handle text between runs, and take twice as long to compile when fully optimised.
file(GLOB text_sources styles/checkpoint/*.cpp styles/edits/command_*.cpp)
set_source_files_properties(${text_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
set_target_properties(pyclathrinplugin PROPERTIES PREFIX "" SUFFIX ".so")
target_link_libraries(pyclathrinplugin PRIVATE settings)
target_compile_definitions(pyclathrinplugin PRIVATE
  PYCLATHRIN_VERSION="${version}" LAMMPS_SMALLBIG MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)
# Half of a style's compile time is these headers. clang-tidy cannot read GCC's precompiled ones.
if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
  target_precompile_headers(pyclathrinplugin PRIVATE <pointers.h> <algorithm> <array> <cmath>
    <functional> <map> <memory> <numeric> <set> <stdexcept> <vector>)
endif()
if(APPLE)
  target_link_options(pyclathrinplugin PRIVATE -undefined dynamic_lookup)
endif()

# One copy of the vectorised kernels for each instruction set; kernels/cpu/isa.h picks at run time.
set(instruction_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND instruction_sets avx2 avx512)
  set(avx2_flags -mavx2 -mfma)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl -mavx512bw -mprefer-vector-width=512)
  target_compile_definitions(settings INTERFACE PYCLATHRIN_X86)
  # Else GCC copies structs of packs 16 bytes at a time, and the next load of a pack stalls.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-mmove-max=256 has_move_max)
  if(has_move_max)
    list(APPEND avx2_flags -mmove-max=256 -mstore-max=256)
  endif()
endif()
foreach(isa IN LISTS instruction_sets)
  add_library(kernels_${isa} OBJECT ${simd_sources})
  target_link_libraries(kernels_${isa} PRIVATE settings)
  target_compile_definitions(kernels_${isa} PRIVATE PYCLATHRIN_ISA=${isa})
  target_compile_options(kernels_${isa} PRIVATE -fopenmp-simd ${${isa}_flags})
  target_link_libraries(pyclathrinplugin PRIVATE kernels_${isa})
endforeach()
# clang-tidy goes through a file once for each command that compiles it; one will do.
if(TARGET kernels_avx2)
  set_target_properties(kernels_portable kernels_avx512 PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

if(PYCLATHRIN_CUDA AND NOT PYCLATHRIN_SANITIZE)
  include(cuda.cmake)
endif()

if(LAMMPS_SOURCE_DIR)
  if(NOT EXISTS "${LAMMPS_SOURCE_DIR}/lammpsplugin.h")
    message(FATAL_ERROR "LAMMPS_SOURCE_DIR must be LAMMPS's src folder, but "
                        "${LAMMPS_SOURCE_DIR} has no lammpsplugin.h")
  endif()
  target_include_directories(pyclathrinplugin SYSTEM PRIVATE "${LAMMPS_SOURCE_DIR}")
  target_compile_definitions(pyclathrinplugin PRIVATE PYCLATHRIN_FULL_LAMMPS_HEADERS)
  if(LAMMPS_SERIAL)
    target_include_directories(pyclathrinplugin SYSTEM PRIVATE "${LAMMPS_SOURCE_DIR}/STUBS")
  else()
    find_package(MPI REQUIRED COMPONENTS CXX)
    target_include_directories(pyclathrinplugin SYSTEM PRIVATE ${MPI_CXX_INCLUDE_DIRS})
  endif()
  # That LAMMPS may have no OpenMP runtime of its own.
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(pyclathrinplugin PRIVATE OpenMP::OpenMP_CXX)
  endif()
else()
  find_package(Python REQUIRED COMPONENTS Interpreter)
  execute_process(COMMAND "${Python_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/find_wheel.py"
    OUTPUT_VARIABLE wheel OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  list(POP_FRONT wheel lammps_version)
  target_include_directories(pyclathrinplugin SYSTEM PRIVATE ${wheel})
  target_compile_definitions(pyclathrinplugin PRIVATE LAMMPS_VERSION="${lammps_version}")
  # The wheel brings GCC's OpenMP runtime, which other compilers' code cannot call.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT APPLE)
    target_compile_options(pyclathrinplugin PRIVATE -fopenmp)
  endif()
endif()

# So that another LAMMPS can open the plugin, and be told why it does not fit.
find_package(Python COMPONENTS Interpreter)
if(Python_FOUND AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  add_custom_command(TARGET pyclathrinplugin POST_BUILD VERBATIM COMMAND "${Python_EXECUTABLE}"
    "${CMAKE_CURRENT_SOURCE_DIR}/weaken_imports.py" "$<TARGET_FILE:pyclathrinplugin>")
endif()
target_link_libraries(pyclathrinplugin PRIVATE ${CMAKE_DL_LIBS})

install(TARGETS pyclathrinplugin LIBRARY DESTINATION pyclathrin/plugin)
