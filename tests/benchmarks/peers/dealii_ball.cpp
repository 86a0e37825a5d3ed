// dealii_ball DIMENSION DEGREE CELLS cholmod|cg [error]
//
// Poisson's problem in the unit ball by CutFEM: symmetric Nitsche terms, and ghost penalties on every derivative up to
// the degree. The cut quadrature sees the exact level set. Whole cells and
// ghost faces share their matrices, and those of cut cells are BLAS products. With "error" it prints the L2 error.

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_tools.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/non_matching/quadrature_generator.h>
#include <suitesparse/cholmod.h>

#include <iostream>
#include <optional>

namespace {

using namespace dealii;

constexpr double half_width = 1.21;
constexpr double ghost_penalty = 0.05;

template <int Dim>
double exact(const Point<Dim>& at) {
  return std::sin(2 * at[0]) * std::cos(3 * at[1]) * (Dim == 3 ? std::exp(at[Dim - 1]) : 1);
}

template <int Dim>
double source(const Point<Dim>& at) {
  return (Dim == 3 ? 12 : 13) * exact(at);
}

/// The distance from the unit sphere, in coordinates that start at `origin` and count in `step`.
template <int Dim>
struct Sphere : Function<Dim> {
  Point<Dim> origin;
  double step = 1;

  double value(const Point<Dim>& at, unsigned /*component*/) const override { return (origin + step * at).norm() - 1; }
  Tensor<1, Dim> gradient(const Point<Dim>& at, unsigned /*component*/) const override {
    const Point<Dim> x = origin + step * at;
    return step / x.norm() * x;
  }
  SymmetricTensor<2, Dim> hessian(const Point<Dim>& at, unsigned /*component*/) const override {
    const Tensor<1, Dim> x = origin + step * at;
    return step * step / x.norm() * (unit_symmetric_tensor<Dim>() - symmetrize(outer_product(x, x)) / x.norm_square());
  }
};

Vector<double> solve_by_cholmod(const SparseMatrix<double>& matrix, Vector<double> load) {
  cholmod_common common;
  cholmod_start(&common);
  cholmod_triplet* entries =
      cholmod_allocate_triplet(matrix.m(), matrix.m(), matrix.n_nonzero_elements(), 1, CHOLMOD_REAL, &common);
  for (const auto& entry : matrix) {
    if (entry.row() > entry.column()) continue;
    static_cast<int*>(entries->i)[entries->nnz] = entry.row();
    static_cast<int*>(entries->j)[entries->nnz] = entry.column();
    static_cast<double*>(entries->x)[entries->nnz++] = entry.value();
  }
  cholmod_sparse* upper = cholmod_triplet_to_sparse(entries, 0, &common);
  cholmod_free_triplet(&entries, &common);
  cholmod_factor* factor = cholmod_analyze(upper, &common);
  cholmod_factorize(upper, factor, &common);
  AssertThrow(common.status == CHOLMOD_OK, ExcMessage("the matrix is not definite"));
  cholmod_dense right{load.size(), 1, load.size(), load.size(), load.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
  std::copy_n(static_cast<double*>(cholmod_solve(CHOLMOD_A, factor, &right, &common)->x), load.size(), load.begin());
  return load;
}

Vector<double> solve_by_cg(const SparseMatrix<double>& matrix, const Vector<double>& load) {
  PreconditionSSOR<SparseMatrix<double>> preconditioner;
  preconditioner.initialize(matrix);
  SolverControl control(100'000, 1e-9 * load.l2_norm());
  Vector<double> solution(load.size());
  SolverCG<Vector<double>>(control).solve(matrix, solution, load, preconditioner);
  return solution;
}

template <int Dim>
class CutFem {
 public:
  CutFem(unsigned degree, unsigned cells) : degree_(degree), h_(2 * half_width / cells), element_(degree) {
    GridGenerator::subdivided_hyper_cube(mesh_, cells, -half_width, half_width);
    cut_cells();
    functions_.distribute_dofs(hp::FECollection<Dim>(element_, FE_Nothing<Dim>()));
    find_sparsity();
    assemble();
  }

  void solve(bool directly) { solution_ = directly ? solve_by_cholmod(matrix_, load_) : solve_by_cg(matrix_, load_); }

  double l2_error() const {
    double sum = 0;
    Vector<double> local(size_);
    for (const Cell& cell : functions_.active_cell_iterators()) {
      if (cell->active_fe_index() != 0) continue;
      const Quadrature<Dim> rule = is_cut(cell) ? cut(cell, degree_ + 2).inside : QGauss<Dim>(degree_ + 2);
      cell->get_dof_values(solution_, local);
      const FullMatrix<double> values = tabulate(rule).values;
      for (unsigned q = 0; q < rule.size(); ++q) {
        const double found = std::inner_product(local.begin(), local.end(), &values(q, 0), 0.0);
        sum += std::pow(h_, Dim) * rule.weight(q) * std::pow(found - exact(place(cell, rule.point(q))), 2);
      }
    }
    return std::sqrt(sum);
  }

 private:
  using Cell = typename DoFHandler<Dim>::active_cell_iterator;
  using Numbers = std::vector<types::global_dof_index>;

  struct Rules {
    Quadrature<Dim> inside;
    NonMatching::ImmersedSurfaceQuadrature<Dim> surface;
  };

  /// On the unit cell: a row for each point, or for each point and axis.
  struct Table {
    FullMatrix<double> values;
    FullMatrix<double> gradients;
  };

  Point<Dim> place(const Cell& cell, const Point<Dim>& unit) const { return cell->vertex(0) + h_ * unit; }
  bool is_cut(const Cell& cell) const { return rules_[cell->active_cell_index()].has_value(); }

  Rules cut(const Cell& cell, unsigned points) const {
    const hp::QCollection<1> line{QGauss<1>(points)};
    Sphere<Dim> sphere;
    sphere.origin = cell->vertex(0);
    sphere.step = h_;
    NonMatching::QuadratureGenerator<Dim> generator(line);
    generator.generate(sphere, create_unit_bounding_box<Dim>());
    return {generator.get_inside_quadrature(), generator.get_surface_quadrature()};
  }

  void cut_cells() {
    rules_.resize(mesh_.n_active_cells());
    for (const Cell& cell : functions_.active_cell_iterators()) {
      const double distance = cell->center().norm() - 1;
      bool is_inside = distance < 0;
      if (std::abs(distance) < h_ * std::sqrt(Dim) / 2) {
        Rules rules = cut(cell, degree_ + 1);
        is_inside = rules.inside.size() > 0;
        if (rules.surface.size() > 0) rules_[cell->active_cell_index()] = std::move(rules);
      }
      cell->set_active_fe_index(is_inside ? 0 : 1);
    }
  }

  Numbers numbers_of(const Cell& cell) const {
    Numbers numbers(size_);
    cell->get_dof_indices(numbers);
    return numbers;
  }

  /// Calls `on_cell(cell, numbers)`, and `on_face(axis, numbers of both cells)` for each ghost face.
  template <class OnCell, class OnFace>
  void walk(OnCell on_cell, OnFace on_face) const {
    for (const Cell& cell : functions_.active_cell_iterators()) {
      if (cell->active_fe_index() != 0) continue;
      on_cell(cell, numbers_of(cell));
      for (int axis = 0; axis < Dim; ++axis) {
        if (cell->at_boundary(2 * axis + 1)) continue;
        const Cell upper = cell->neighbor(2 * axis + 1);
        if (upper->active_fe_index() != 0 || !(is_cut(cell) || is_cut(upper))) continue;
        Numbers both = numbers_of(cell);
        for (const auto number : numbers_of(upper)) both.push_back(number);
        on_face(axis, both);
      }
    }
  }

  void find_sparsity() {
    DynamicSparsityPattern pattern(functions_.n_dofs());
    const auto couple = [&](auto&&, Numbers numbers) {
      std::sort(numbers.begin(), numbers.end());
      numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
      for (const auto row : numbers) pattern.add_entries(row, numbers.begin(), numbers.end(), true);
    };
    walk(couple, couple);
    pattern_.copy_from(pattern);
    matrix_.reinit(pattern_);
    load_.reinit(functions_.n_dofs());
  }

  Table tabulate(const Quadrature<Dim>& rule) const {
    Table table{FullMatrix<double>(rule.size(), size_), FullMatrix<double>(rule.size() * Dim, size_)};
    std::vector<double> values(size_);
    std::vector<Tensor<1, Dim>> gradients(size_);
    std::vector<Tensor<2, Dim>> second;
    std::vector<Tensor<3, Dim>> third;
    std::vector<Tensor<4, Dim>> fourth;
    for (unsigned q = 0; q < rule.size(); ++q) {
      element_.get_poly_space().evaluate(rule.point(q), values, gradients, second, third, fourth);
      for (unsigned i = 0; i < size_; ++i) {
        table.values(q, i) = values[i];
        for (int axis = 0; axis < Dim; ++axis) table.gradients(q * Dim + axis, i) = gradients[i][axis];
      }
    }
    return table;
  }

  FullMatrix<double> stiffness(const Quadrature<Dim>& rule, const Table& table) const {
    FullMatrix<double> weighted = table.gradients;
    for (unsigned row = 0; row < weighted.m(); ++row) {
      const double weight = std::pow(h_, Dim - 2) * rule.weight(row / Dim);
      for (unsigned i = 0; i < size_; ++i) weighted(row, i) *= weight;
    }
    FullMatrix<double> local(size_, size_);
    weighted.Tmmult(local, table.gradients);
    return local;
  }

  void add_source(const Cell& cell, const Quadrature<Dim>& rule, const Table& table, Vector<double>& load) const {
    Vector<double> weighted(rule.size());
    for (unsigned q = 0; q < rule.size(); ++q)
      weighted[q] = std::pow(h_, Dim) * rule.weight(q) * source(place(cell, rule.point(q)));
    table.values.Tvmult_add(load, weighted);
  }

  /// The boundary value is right only on the true sphere.
  void add_nitsche(const Cell& cell, FullMatrix<double>& local, Vector<double>& load) const {
    const auto& rule = rules_[cell->active_cell_index()]->surface;
    const Table table = tabulate(rule);
    const double penalty = 5.0 * degree_ * (degree_ + 1);
    FullMatrix<double> half(rule.size(), size_);  // penalty / 2 times the value, less the normal derivative
    for (unsigned q = 0; q < rule.size(); ++q) {
      const Point<Dim> at = place(cell, rule.point(q));
      const double given = exact(at / at.norm());
      const double weight = std::pow(h_, Dim - 2) * rule.weight(q);
      for (unsigned i = 0; i < size_; ++i) {
        double slope = 0;
        for (int axis = 0; axis < Dim; ++axis)
          slope += rule.normal_vector(q)[axis] * table.gradients(q * Dim + axis, i);
        half(q, i) = weight * (penalty / 2 * table.values(q, i) - slope);
        load[i] += weight * given * (penalty * table.values(q, i) - slope);
      }
    }
    half.Tmmult(local, table.values, true);
    table.values.Tmmult(local, half, true);
  }

  /// The sum over k of h^(2k - 1) / (k!^2 (2k + 1)) times the jumps of the k-th normal derivatives.
  FullMatrix<double> ghost_matrix(int normal) const {
    const auto line = Polynomials::generate_complete_Lagrange_basis(QGaussLobatto<1>(degree_ + 1).get_points());
    const auto order = FETools::hierarchic_to_lexicographic_numbering<Dim>(degree_);
    const QGauss<Dim - 1> rule(degree_ + 1);
    FullMatrix<double> local(2 * size_, 2 * size_);
    std::vector<double> derivatives(degree_ + 1);
    Vector<double> jump(2 * size_);
    for (unsigned k = 1; k <= degree_; ++k) {
      const double factor = ghost_penalty * std::pow(h_, Dim - 2) / std::pow(std::tgamma(k + 1), 2) / (2 * k + 1);
      for (unsigned q = 0; q < rule.size(); ++q) {
        for (unsigned i = 0; i < 2 * size_; ++i) {
          jump[i] = i < size_ ? 1 : -1;
          for (unsigned axis = 0, along = 0, rest = order[i % size_]; axis < Dim; ++axis, rest /= degree_ + 1) {
            const bool is_normal = static_cast<int>(axis) == normal;
            line[rest % (degree_ + 1)].value(is_normal ? (i < size_ ? 1 : 0) : rule.point(q)[along++], derivatives);
            jump[i] *= derivatives[is_normal ? k : 0];
          }
        }
        for (unsigned i = 0; i < 2 * size_; ++i) {
          for (unsigned j = 0; j < 2 * size_; ++j) local(i, j) += factor * rule.weight(q) * jump[i] * jump[j];
        }
      }
    }
    return local;
  }

  /// With sorted columns, deal.II finds each entry by one pass along the row.
  void add_to_matrix(const Numbers& numbers, const FullMatrix<double>& local) {
    Numbers sorted = numbers;
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    Numbers places;
    for (const auto number : numbers)
      places.push_back(std::lower_bound(sorted.begin(), sorted.end(), number) - sorted.begin());
    std::vector<double> row(sorted.size());
    for (unsigned i = 0; i < numbers.size(); ++i) {
      std::fill(row.begin(), row.end(), 0.0);
      for (unsigned j = 0; j < numbers.size(); ++j) row[places[j]] += local(i, j);
      matrix_.add(numbers[i], sorted.size(), sorted.data(), row.data(), false, true);
    }
  }

  void assemble() {
    const QGauss<Dim> whole_rule(degree_ + 1);
    const Table whole_table = tabulate(whole_rule);
    const FullMatrix<double> whole = stiffness(whole_rule, whole_table);
    std::vector<FullMatrix<double>> ghosts;
    for (int axis = 0; axis < Dim; ++axis) ghosts.push_back(ghost_matrix(axis));
    const auto add_cell = [&](const Cell& cell, const Numbers& numbers) {
      Vector<double> load(size_);
      if (is_cut(cell)) {
        const Quadrature<Dim>& rule = rules_[cell->active_cell_index()]->inside;
        const Table table = tabulate(rule);
        FullMatrix<double> local = stiffness(rule, table);
        add_source(cell, rule, table, load);
        add_nitsche(cell, local, load);
        add_to_matrix(numbers, local);
      } else {
        add_source(cell, whole_rule, whole_table, load);
        add_to_matrix(numbers, whole);
      }
      load_.add(numbers, load);
    };
    walk(add_cell, [&](int axis, const Numbers& numbers) { add_to_matrix(numbers, ghosts[axis]); });
  }

  unsigned degree_;
  double h_;
  FE_Q<Dim> element_;
  unsigned size_ = element_.n_dofs_per_cell();
  Triangulation<Dim> mesh_;
  DoFHandler<Dim> functions_{mesh_};
  std::vector<std::optional<Rules>> rules_;  ///< of the cut cells
  SparsityPattern pattern_;
  SparseMatrix<double> matrix_;
  Vector<double> load_;
  Vector<double> solution_;
};

template <int Dim>
void run(const std::vector<std::string>& words) {
  CutFem<Dim> problem(std::stoi(words.at(2)), std::stoi(words.at(3)));
  problem.solve(words.at(4) == "cholmod");
  if (words.back() == "error") std::cout << problem.l2_error() << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  MultithreadInfo::set_thread_limit(1);
  const std::vector<std::string> words(argv, argv + argc);
  words.at(1) == "2" ? run<2>(words) : run<3>(words);
}
