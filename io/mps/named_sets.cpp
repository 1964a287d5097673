#include "io/mps/named_sets.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/text/encoding.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io::mps {

bool NamedSets::enter(Section section, std::string_view name) {
  Sets& sets = sections_[section];
  if (name.empty()) name = sets.last_name;
  sets.last_name = name;
  if (sets.first.name.empty()) sets.first.name = name;
  const bool is_first = name == sets.first.name;
  current_ = is_first ? &sets.first : &sets.later.try_emplace(name, Set{name}).first->second;
  return is_first;
}

std::vector<NamedSets::Remark> NamedSets::ignored() const {
  constexpr std::size_t kMostRemarks = 10;
  std::vector<Remark> remarks;
  for (const auto& [section, sets] : sections_) {
    if (sets.later.empty()) continue;
    const std::unordered_set<Index> given(sets.first.places.begin(), sets.first.places.end());
    const std::string first = in_quotes(sets.first.name);
    for (const auto& [name, set] : sets.later) {
      parallel::count_work(std::ssize(set.places));
      if (!set.places.empty() &&
          std::ranges::none_of(set.places, [&](Index place) { return given.contains(place); })) {
        throw TextFault{
            name.data(),
            fmt::format("the set {} shares no {} with the set {}, so it may be a part of the model "
                        "or an alternative; give both one name, or delete one",
                        in_quotes(name), section == Section::bounds ? "bound" : "row", first)};
      }
      if (remarks.size() == kMostRemarks) continue;
      remarks.push_back(
          {name.data(),
           fmt::format("the set {} is ignored; only the first set of a section, {}, is read",
                       in_quotes(name), first)});
    }
  }
  return remarks;
}

}  // namespace denselp::io::mps
