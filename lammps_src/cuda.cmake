# Adds the GPU back end if there is a CUDA compiler. The runtime is linked in, and asks for the
# driver only when a run wants the GPU, so the same plugin loads on a machine without one.
include(CheckLanguage)
check_language(CUDA)
if(NOT CMAKE_CUDA_COMPILER)
  return()
endif()

if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES 75-virtual 80-real 90-real) # the driver compiles for other cards
endif()
enable_language(CUDA)
if(CMAKE_CUDA_COMPILER_VERSION VERSION_LESS 12)
  message(WARNING "The GPU back end needs CUDA 12 or later, so it is left out")
  return()
endif()

add_library(kernels_cuda OBJECT kernels/gpu/card.cu)
set_target_properties(kernels_cuda PROPERTIES CUDA_STANDARD 17 CUDA_VISIBILITY_PRESET hidden
  EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(kernels_cuda PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(kernels_cuda PRIVATE --expt-relaxed-constexpr -prec-div=false
  -prec-sqrt=false -ftz=true -Xcompiler=-Wall,-Wextra
  $<$<BOOL:${PYCLATHRIN_WERROR}>:--Werror=all-warnings>)
set_target_properties(pyclathrinplugin PROPERTIES CUDA_ARCHITECTURES "${CMAKE_CUDA_ARCHITECTURES}")
target_link_libraries(pyclathrinplugin PRIVATE kernels_cuda)
set_source_files_properties(kernels/gpu/device.cpp PROPERTIES COMPILE_DEFINITIONS PYCLATHRIN_CUDA)
