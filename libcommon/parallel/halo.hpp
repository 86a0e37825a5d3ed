#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "libcommon/parallel/partition.hpp"

namespace xiga {

/// Local numbers for a rank's own run of ids and then for its aura, and the messages that keep the aura current. These
/// pass between neighbours alone. An array that goes with it has `width` numbers for each local number.
class Halo {
 public:
  explicit Halo(Partition partition) : partition_(std::move(partition)), own_(partition_.mine()) {}

  const Partition& partition() const { return partition_; }
  LocalId own_count() const { return static_cast<LocalId>(own_.size()); }
  LocalId size() const { return own_count() + static_cast<LocalId>(aura_.size()); }
  GlobalId global(LocalId number) const {
    return number < own_count() ? own_.first + number : aura_[number - own_count()];
  }

  /// The local number of an id, which joins the aura if it is new.
  LocalId include(GlobalId id) {
    return own_.contains(id) ? static_cast<LocalId>(id - own_.first) : include_foreign(id);
  }

  /// Tells the owners what the aura holds. It comes after the last `include` and before any exchange. Collective.
  void connect();

  /// Who exchanges which entries with whom.
  class Routes {
   public:
    /// Copies the owners' entries into the aura.
    template <class T>
    void update(std::vector<T>& array, int width = 1) const {
      static_assert(std::is_trivially_copyable_v<T>);
      copy_to_aura(reinterpret_cast<std::byte*>(array.data()), width * sizeof(T));
    }

    /// Adds the aura's entries of `terms` to their owners' entries of `sums`, which may be the same array.
    void add_to_owners(const std::vector<double>& terms, std::vector<double>& sums, int width = 1) const;

    /// Just for the local numbers that are chosen, which must be the same in an aura as on the owner.
    Routes among(const std::vector<char>& is_chosen) const;

   private:
    friend class Halo;
    struct Link {
      int rank;
      std::vector<LocalId> numbers;
    };

    void copy_to_aura(std::byte* array, std::size_t entry_bytes) const;
    static std::vector<std::byte> carry(const std::vector<Link>& from, const std::vector<Link>& to,
                                        const std::byte* array, std::size_t entry_bytes);

    std::vector<Link> lent_;      ///< own entries in other ranks' auras
    std::vector<Link> borrowed_;  ///< the aura, by owner
  };

  const Routes& routes() const { return routes_; }

  /// This rank's values, followed by the aura's. Collective.
  template <class T>
  std::vector<T> with_aura(std::vector<T> mine, int width = 1) const {
    mine.resize(static_cast<std::size_t>(size()) * width);
    routes_.update(mine, width);
    return mine;
  }

 private:
  LocalId include_foreign(GlobalId id);

  Partition partition_;
  IdRange own_;
  std::vector<GlobalId> aura_;
  std::unordered_map<GlobalId, LocalId> aura_numbers_;
  Routes routes_;
};

}  // namespace xiga
