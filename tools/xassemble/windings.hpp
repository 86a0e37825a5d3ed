#pragma once

#include <map>

#include "tools/xassemble/problem.hpp"

namespace xiga {

/// The axes that a body can turn about without strain.
struct Rotations {
  int count = 0;
  std::array<Point, 3> axes{};  ///< of unit length, and at right angles
};

/// How bodies wind around a periodic box. The seams divide a body into sheets, and moving each sheet by some periods
/// lays the body out in one piece. If it then meets a copy of itself, it can turn only about the line to that copy.
class Windings {
 public:
  /// Collective. Every rank gets the graph of the sheets that touch a seam.
  explicit Windings(const Problem& problem);

  /// By which a part of this rank's even share moves as its body is laid out.
  Point shift_of(GlobalId part) const;

  Rotations rotations_of(GlobalId body) const;

 private:
  struct Link;
  std::vector<Link> find_sheets();
  void lay_out(const std::vector<Link>& links);

  const Problem& problem_;
  GlobalId first_part_ = 0;
  std::vector<GlobalId> part_to_sheet_;
  std::map<GlobalId, Index> sheet_to_periods_;
  std::map<GlobalId, std::vector<Index>> body_to_copies_;  ///< at most two, in different directions
};

}  // namespace xiga
