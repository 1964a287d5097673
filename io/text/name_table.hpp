// Names in order of first appearance, looked up by their bytes.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "denselp/matrix.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {

class NameTable {
 public:
  static constexpr Index kUnknown = -1;

  NameTable() = default;
  NameTable(NameTable&&) = default;  // NOLINT(performance-noexcept-move-constructor): a deque's
  NameTable& operator=(NameTable&&) = default;

  Index size() const { return std::ssize(names_); }
  std::string_view operator[](Index i) const { return names_[i]; }

  // The name's number, which is size() - 1 afterwards if the name is new.
  Index add(std::string_view name) {
    if (const auto entry = numbers_.find(name); entry != numbers_.end()) return entry->second;
    names_.emplace_back(texts_.emplace_back(name));
    return numbers_[names_.back()] = size() - 1;
  }

  // A dense column names its rows in order, so a good guess saves the hashing.
  Index find(std::string_view name, Index guess = 0) const {
    if (guess < size() && names_[guess] == name) return guess;
    const auto entry = numbers_.find(name);
    return entry == numbers_.end() ? kUnknown : entry->second;
  }

 private:
  std::deque<std::string> texts_;  // which never move
  std::vector<std::string_view> names_;
  std::unordered_map<std::string_view, Index> numbers_;
};

}  // namespace denselp::io
