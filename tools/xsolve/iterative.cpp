#include "tools/xsolve/iterative.hpp"

#include <fmt/core.h>
#include <petscksp.h>

#include <cmath>

#include "libcommon/support/messages.hpp"
#include "libcommon/support/progress.hpp"
#include "tools/xsolve/petsc_operators.hpp"

namespace xiga {
namespace {

/// Decides when a Krylov method stops.
struct Watch {
  double reduction = 0;
  int patience = 0;
  Progress* progress = nullptr;  ///< in digits
  double first_norm = 0;
  double norm_at_last_digit = 0;
  PetscInt iteration_of_last_digit = 0;
  bool stalled = false;

  KSPConvergedReason judge(PetscInt iteration, double norm) {
    if (!std::isfinite(norm)) return KSP_DIVERGED_NANORINF;
    if (iteration == 0) first_norm = norm;
    progress->reach(std::max(0.0, std::log10(first_norm / norm)));
    if (norm <= reduction * first_norm) return KSP_CONVERGED_RTOL;
    // The residual of CG often rises in the first steps, while the error falls. The first digit counts from there.
    const bool is_early_rise = iteration <= 5 && norm > norm_at_last_digit;
    if (is_early_rise || norm <= norm_at_last_digit / 10) {
      norm_at_last_digit = norm;
      iteration_of_last_digit = iteration;
    }
    stalled = iteration - iteration_of_last_digit >= patience;
    return stalled ? KSP_DIVERGED_ITS : KSP_CONVERGED_ITERATING;
  }
};

PetscErrorCode ask_watch(KSP /*solver*/, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason, void* watch) {
  *reason = static_cast<Watch*>(watch)->judge(iteration, norm);
  return 0;
}

std::string trouble_of(KSPConvergedReason reason, const Watch& watch) {
  if (reason > 0) return "";
  if (watch.stalled) return fmt::format("it stalled, gaining less than a digit in {} iterations", watch.patience);
  if (reason == KSP_DIVERGED_ITS) return "it reached its limit of iterations";
  if (reason == KSP_DIVERGED_INDEFINITE_MAT || reason == KSP_DIVERGED_INDEFINITE_PC) {
    return "it broke down, as the matrix or its preconditioner is not positive definite";
  }
  return fmt::format("it broke down with {}", PETSC(KSPConvergedReasons)[reason]);
}

class KrylovSolver {
 public:
  KrylovSolver(const System& system, int patience) : system_(system), operators_(system), patience_(patience) {
    constexpr PetscInt most_iterations = 20'000;
    constexpr PetscInt gmres_restart = 100;
    check_petsc(PETSC(KSPCreate)(MPI_COMM_WORLD, solver_.address()));
    check_petsc(PETSC(KSPSetOperators)(*solver_, operators_.matrix(), operators_.matrix()));
    check_petsc(PETSC(KSPSetType)(*solver_, system.header.symmetric ? KSPCG : KSPGMRES));
    check_petsc(PETSC(KSPGMRESSetRestart)(*solver_, gmres_restart));
    check_petsc(PETSC(KSPGMRESSetCGSRefinementType)(*solver_, KSP_GMRES_CGS_REFINE_IFNEEDED));
    check_petsc(PETSC(KSPSetNormType)(*solver_, KSP_NORM_UNPRECONDITIONED));
    check_petsc(PETSC(KSPSetTolerances)(*solver_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations));
    check_petsc(PETSC(KSPSetConvergenceTest)(*solver_, ask_watch, &watch_, nullptr));
    check_petsc(PETSC(KSPGetPC)(*solver_, &preconditioner_));
    operators_.offer_multigrid(preconditioner_);
    check_petsc(PETSC(KSPSetFromOptions)(*solver_));
  }

  std::string name() const {
    KSPType type = nullptr;
    check_petsc(PETSC(KSPGetType)(*solver_, &type));
    return fmt::format("{}+{}", type, preconditioner_name(preconditioner_));
  }

  Correction correct(std::vector<double>& residual, double reduction) {
    // At length 1, PETSc's absolute thresholds mean the same in any units.
    const double length = norm_over_ranks(residual);
    std::vector<double> load = residual;
    for (double& value : load) value /= length;
    std::fill(residual.begin(), residual.end(), 0.0);
    Progress progress("solving", -std::log10(reduction));
    watch_ = {reduction, patience_, &progress};
    try {
      check_petsc(PETSC(KSPSolve)(*solver_, *view_as_vec(system_, load), *view_as_vec(system_, residual)));
    } catch (const Failure& failure) {
      if (!petsc_ranks_are_in_step()) throw;
      return {0, failure.what()};
    }
    for (double& value : residual) value *= length;
    PetscInt iterations = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    check_petsc(PETSC(KSPGetIterationNumber)(*solver_, &iterations));
    check_petsc(PETSC(KSPGetConvergedReason)(*solver_, &reason));
    return {static_cast<int>(iterations), trouble_of(reason, watch_)};
  }

 private:
  const System& system_;
  PetscOperators operators_;
  PetscHandle<KSP> solver_;
  PC preconditioner_ = nullptr;
  int patience_;
  Watch watch_;
};

/// Rounding in a stiff phase's products acts as a load on the soft ones, and no residual in doubles shows it. A second
/// correction, from the residual in extended precision, takes out the error, which grows with the contrast.
int least_corrections(const SystemHeader& header) {
  constexpr double harmless_contrast = 2e4;
  const auto [soft, stiff] = std::ranges::minmax(header.phase_stiffness);
  return stiff > harmless_contrast * soft ? 2 : 1;
}

}  // namespace

Attempt solve_iteratively(const System& system, double tolerance, int patience, const std::string& petsc_options) {
  const PetscSession session(petsc_options);
  KrylovSolver solver(system, patience);
  Attempt attempt =
      refine(system, tolerance, least_corrections(system.header), [&](std::vector<double>& residual, double reduction) {
        return solver.correct(residual, std::min(reduction, 1e-3));
      });
  attempt.method = solver.name();
  if (!attempt.trouble.empty()) return attempt;
  // Rank 0 decides, since it holds the coarsest level, whose options the others may never ask for.
  for (const std::string& option :
       gather_texts(my_rank() == 0 ? session.unused_options() : std::vector<std::string>())) {
    warn(fmt::format("the PETSc option {} was not used", option));
  }
  return attempt;
}

}  // namespace xiga
