# The peers of tests/benchmarks/compare, which builds them. They need "scripts/install-packages benchmark".
cmake_minimum_required(VERSION 3.25)
project(xiga_peers LANGUAGES C CXX)
set(CMAKE_BUILD_TYPE Release)

find_package(deal.II 9.4 REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
add_executable(dealii_ball dealii_ball.cpp)
deal_ii_setup_target(dealii_ball RELEASE)
target_compile_options(dealii_ball PRIVATE -O3)
target_link_libraries(dealii_ball ${CHOLMOD_LIBRARY})
target_link_options(dealii_ball PRIVATE LINKER:--as-needed)

find_package(MPI REQUIRED COMPONENTS C)
add_executable(p4est_planes p4est_planes.cpp)
target_compile_definitions(p4est_planes PRIVATE OMPI_SKIP_MPICXX)
target_link_libraries(p4est_planes p4est sc MPI::MPI_C)
