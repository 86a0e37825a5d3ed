#include "libcommon/parallel/session.hpp"

#include <dlfcn.h>
#include <link.h>
#include <mpi.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>

#include "libcommon/parallel/collectives.hpp"

namespace xiga {
namespace {

bool is_started = false;

bool has_launcher() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  return false;
}

/// A failing rank tells all higher ones, and listens for a moment. The one that hears nothing speaks for all.
bool is_lowest_failing_rank() {
  constexpr int failure_tag = 32001;
  for (int rank = my_rank() + 1; rank < rank_count(); ++rank) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, rank, failure_tag, MPI_COMM_WORLD, &request);
    MPI_Request_free(&request);
  }
  int heard = 0;
  for (int attempt = 0; attempt < 30 && heard == 0; ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    MPI_Iprobe(MPI_ANY_SOURCE, failure_tag, MPI_COMM_WORLD, &heard, MPI_STATUS_IGNORE);
  }
  return heard == 0;
}

/// As it ends, Open MPI unloads its plugins while another of its threads may still be about to call one. On a busy
/// machine that can crash a stage whose work is done. A further reference keeps each in place.
void keep_libraries_loaded() {
  std::vector<std::string> names;
  const auto collect = [](dl_phdr_info* library, std::size_t, void* found) {
    static_cast<std::vector<std::string>*>(found)->emplace_back(library->dlpi_name);
    return 0;
  };
  dl_iterate_phdr(collect, &names);
  for (const std::string& name : names) dlopen(name.c_str(), RTLD_LAZY | RTLD_NOLOAD);
}

}  // namespace

void start_mpi() {
  if (is_started) return;
  if (!has_launcher()) {
    // Alone, Open MPI needs no daemon, no network and no survey of the hardware. On a cluster these would be the wrong
    // choices. All lone processes would share one session folder, and one that ends removes it under one that starts.
    constexpr std::array<std::array<const char*, 2>, 8> settings{{{"OMPI_MCA_ess_singleton_isolated", "1"},
                                                                  {"OMPI_MCA_pml", "ob1"},
                                                                  {"OMPI_MCA_btl", "self"},
                                                                  {"OMPI_MCA_coll", "self,basic,libnbc"},
                                                                  {"OMPI_MCA_osc", "sm"},
                                                                  {"OMPI_MCA_orte_create_session_dirs", "0"},
                                                                  {"HWLOC_PLUGINS_PATH", ""},
                                                                  {"HWLOC_COMPONENTS", "no_os,stop"}}};
    for (const auto& [name, value] : settings) setenv(name, value, /*overwrite=*/0);
  }
  MPI_Init(nullptr, nullptr);
  is_started = true;
}

MpiSession::MpiSession() {
  if (has_launcher()) start_mpi();
}

MpiSession::~MpiSession() {
  if (!is_started) return;
  keep_libraries_loaded();
  MPI_Finalize();
}

int end_with_error(int status, const std::string& message) {
  const bool alone = rank_count() == 1;
  if (alone || is_lowest_failing_rank()) {
    std::fprintf(stderr, "%s\n", message.c_str());
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(30));
  }
  if (!alone) MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

}  // namespace xiga
