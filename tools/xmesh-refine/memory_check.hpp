#pragma once

#include <filesystem>

#include "libcommon/size/memory_limit.hpp"
#include "libcommon/size/memory_need.hpp"

namespace xiga {

/// Refuses a run that cannot fit in memory, before its time is spent. Its errors are InputErrors.
class MemoryCheck {
 public:
  /// `inputs` is the folder from xcase. Without one, only the tree must fit. Collective.
  MemoryCheck(int dimension, std::filesystem::path inputs, const std::string& last_stage);

  /// Whether that many cells may fit, be they all void.
  bool has_room_for(double cells) const { return !is_hopeless(need_of_cells(cells)); }

  /// For cells that are yet to be made. `key` is the entry of the case that asks for them.
  void require_room_for(double cells, const std::string& key) const;

  /// For all stages to come. It warns where the estimate is too near the limit to tell. Collective.
  void require_room_for(const PolyTree& tree) const;

 private:
  MemoryNeed need_of_cells(double cells) const { return memory_need({dimension_, cells}, scope_); }
  bool is_hopeless(const MemoryNeed& need) const;
  std::string shortage_text(const MemoryNeed& need) const;
  std::string doubt_about(const PolyTree& whole, const std::vector<BasisRequest>& bases) const;

  int dimension_;
  std::filesystem::path inputs_;
  RunScope scope_;
  MemoryLimit limit_;
};

}  // namespace xiga
