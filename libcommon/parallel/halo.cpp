#include "libcommon/parallel/halo.hpp"

#include <mpi.h>

#include <cstring>
#include <limits>

#include "libcommon/support/error.hpp"

namespace xiga {

LocalId Halo::include_foreign(GlobalId id) {
  const auto [entry, is_new] = aura_numbers_.try_emplace(id, size());
  if (is_new) aura_.push_back(id);
  return entry->second;
}

void Halo::connect() {
  std::vector<std::vector<GlobalId>> wanted(rank_count());
  std::vector<std::vector<LocalId>> places(rank_count());
  for (LocalId number = own_count(); number < size(); ++number) {
    const int owner = partition_.owner(global(number));
    wanted[owner].push_back(global(number));
    places[owner].push_back(number);
  }
  std::vector<std::size_t> counts;
  const auto asked = exchange<GlobalId>(wanted, &counts);
  routes_ = {};
  auto next = asked.begin();
  for (int rank = 0; rank < rank_count(); ++rank) {
    if (!places[rank].empty()) routes_.borrowed_.push_back({rank, std::move(places[rank])});
    if (counts[rank] == 0) continue;
    auto& numbers = routes_.lent_.emplace_back(Routes::Link{rank, {}}).numbers;
    while (numbers.size() < counts[rank]) numbers.push_back(include(*next++));
  }
}

/// Sends the entries of `from`, and returns those that arrive for `to`, link after link.
std::vector<std::byte> Halo::Routes::carry(const std::vector<Link>& from, const std::vector<Link>& to,
                                           const std::byte* array, std::size_t entry_bytes) {
  constexpr int tag = 1;
  const auto room_for = [&](const std::vector<Link>& links) {
    std::size_t entries = 0;
    for (const Link& link : links) entries += link.numbers.size();
    if (entries * entry_bytes > std::numeric_limits<int>::max()) throw Failure("one rank's aura is too large");
    return std::vector<std::byte>(entries * entry_bytes);
  };
  std::vector<std::byte> arrived = room_for(to);
  std::vector<std::byte> packed = room_for(from);
  std::vector<MPI_Request> requests;
  std::byte* next = arrived.data();
  for (const auto& [rank, numbers] : to) {
    const auto bytes = static_cast<int>(numbers.size() * entry_bytes);
    MPI_Irecv(std::exchange(next, next + bytes), bytes, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &requests.emplace_back());
  }
  next = packed.data();
  for (const auto& [rank, numbers] : from) {
    const std::byte* first = next;
    for (const LocalId number : numbers)
      std::memcpy(std::exchange(next, next + entry_bytes), array + number * entry_bytes, entry_bytes);
    MPI_Isend(first, static_cast<int>(next - first), MPI_BYTE, rank, tag, MPI_COMM_WORLD, &requests.emplace_back());
  }
  if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return arrived;
}

void Halo::Routes::copy_to_aura(std::byte* array, std::size_t entry_bytes) const {
  const std::vector<std::byte> arrived = carry(lent_, borrowed_, array, entry_bytes);
  const std::byte* next = arrived.data();
  for (const Link& link : borrowed_) {
    for (const LocalId number : link.numbers)
      std::memcpy(array + number * entry_bytes, std::exchange(next, next + entry_bytes), entry_bytes);
  }
}

void Halo::Routes::add_to_owners(const std::vector<double>& terms, std::vector<double>& sums, int width) const {
  const auto arrived =
      carry(borrowed_, lent_, reinterpret_cast<const std::byte*>(terms.data()), width * sizeof(double));
  const std::byte* next = arrived.data();
  for (const Link& link : lent_) {
    for (const LocalId number : link.numbers) {
      for (double& sum : std::span(sums).subspan(GlobalId{number} * width, width)) {
        double term = 0;
        std::memcpy(&term, std::exchange(next, next + sizeof term), sizeof term);
        sum += term;
      }
    }
  }
}

Halo::Routes Halo::Routes::among(const std::vector<char>& is_chosen) const {
  Routes fewer = *this;
  for (std::vector<Link>* links : {&fewer.lent_, &fewer.borrowed_}) {
    for (Link& link : *links) {
      std::erase_if(link.numbers, [&](LocalId number) { return is_chosen[number] == 0; });
      link.numbers.shrink_to_fit();
    }
    std::erase_if(*links, [](const Link& link) { return link.numbers.empty(); });
  }
  return fewer;
}

}  // namespace xiga
