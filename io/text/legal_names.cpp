#include "io/text/legal_names.hpp"

#include <fmt/format.h>

#include "core/model/properties.hpp"
#include "io/text/encoding.hpp"

#include <algorithm>

namespace denselp::io {

std::string UniqueNames::variant_of(const std::string& name) {
  std::string variant = name;
  while (!reserve(variant)) variant = fmt::format("{}_{}", name, ++next_number_);
  return variant;
}

bool may_be_misspelt(std::string_view name, std::string_view other) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto same = [&](char a, char b) {
    return a == b || (is_small(std::max(a, b)) && (a ^ b) == 0x20);
  };
  const std::size_t at = std::ranges::mismatch(name, other, same).in1 - name.begin();
  if (name.size() < other.size()) name.swap(other);
  if (at == name.size()) return true;
  if (name.size() < 4 || !is_small(name[at])) return false;
  const std::string_view rest = name.substr(at + 1);
  if (name.size() > other.size()) return rest == other.substr(at);
  if (rest.empty() || !is_small(rest[0])) return false;
  return rest == other.substr(at + 1) || (name[at] == other[at + 1] && rest[0] == other[at] &&
                                          rest.substr(1) == other.substr(at + 2));
}

LegalNames::LegalNames(const Model& model, const std::function<std::string(std::string)>& legal) {
  const Index n = model.columns();
  std::vector<Index> changed;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const std::string name = name_of(model, k);
    const std::string& written = (k < n ? columns : rows).emplace_back(legal(name));
    if (written != name || !(k < n ? among_columns : among_rows).reserve(name))
      changed.push_back(k);
  }
  const auto written = [&](Index k) -> std::string& { return k < n ? columns[k] : rows[k - n]; };
  for (const Index k : changed)
    written(k) = (k < n ? among_columns : among_rows).variant_of(written(k));
  if (changed.empty()) return;
  warnings.push_back(fmt::format(
      "names that this format cannot hold are changed, {} to {} among them ({} in all)",
      in_quotes(name_of(model, changed[0])), in_quotes(written(changed[0])), changed.size()));
}

}  // namespace denselp::io
