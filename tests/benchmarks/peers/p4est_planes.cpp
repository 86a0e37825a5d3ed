// p4est_planes refine|nodes: the unit cube of 64^3 cells, refined three times at the planes 0.0437 + k/8 and balanced
// across corners; with "nodes" also its ghost layer and nodes of degree 2. Prints the count of cells.

#include <p8est_extended.h>
#include <p8est_ghost.h>
#include <p8est_lnodes.h>

#include <cmath>
#include <cstdio>
#include <string>

namespace {

constexpr int first_level = 6;  // of one tree: a brick of trees is ten times slower
constexpr int last_level = 9;

int meets_a_plane(p8est_t* /*forest*/, p4est_topidx_t /*tree*/, p8est_quadrant_t* cell) {
  const auto planes_below = [](p4est_qcoord_t at) { return std::floor(8 * (1.0 * at / P8EST_ROOT_LEN - 0.0437)); };
  for (const p4est_qcoord_t lower : {cell->x, cell->y, cell->z}) {
    if (planes_below(lower) != planes_below(lower + P8EST_QUADRANT_LEN(cell->level))) return 1;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  p4est_init(nullptr, SC_LP_ERROR);
  p8est_t* forest =
      p8est_new_ext(MPI_COMM_WORLD, p8est_connectivity_new_unitcube(), 0, first_level, 1, 0, nullptr, nullptr);
  p8est_refine_ext(forest, 1, last_level, meets_a_plane, nullptr, nullptr);
  p8est_balance(forest, P8EST_CONNECT_FULL, nullptr);
  if (argc > 1 && argv[1] == std::string("nodes"))
    p8est_lnodes_new(forest, p8est_ghost_new(forest, P8EST_CONNECT_FULL), 2);
  std::printf("%lld\n", static_cast<long long>(forest->global_num_quadrants));
  MPI_Finalize();
}
