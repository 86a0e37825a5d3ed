#pragma once

#include <string>

namespace xiga {

/// For a library that needs MPI even on one rank. It does nothing if MPI runs already.
void start_mpi();

/// Starts MPI under a launcher, and ends it on destruction. A lone process does without, which halves its start-up.
class MpiSession {
 public:
  MpiSession();
  ~MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
};

/// Ends the run after an error on this rank, with one message however many ranks fail. On a single rank it prints and
/// returns `status`; on several it does not return, since the others may be waiting in a collective call.
int end_with_error(int status, const std::string& message);

}  // namespace xiga
