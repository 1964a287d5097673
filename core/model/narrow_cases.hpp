// Cases that hold numbers only for the entries that vary, so that their size follows their file's
// and not the model's.
#pragma once

#include <algorithm>

#include "core/model/case_vectors.hpp"

namespace denselp {

class NarrowCases {
 public:
  NarrowCases() = default;
  // Every entry of each vector that they have varies.
  explicit NarrowCases(Cases whole) : numbers_(std::move(whole)) {}

  // To build them: first all that varies, and then each case with its own numbers.
  void vary(const CaseVector& vector, Index at) {
    std::vector<Index>& places = places_[index_of(vector)];
    const auto next = std::ranges::lower_bound(places, at);
    if (next == places.end() || *next != at) places.insert(next, at);
  }
  void add_case(const Model& defaults) {
    for (const CaseVector& vector : kCaseVectors) {
      for (const Index at : places(vector))
        (numbers_.*vector.of_cases).push_back((defaults.*vector.of_model)[at]);
    }
  }
  void set_in_last_case(const CaseVector& vector, Index at, double number) {
    const std::vector<Index>& own = places(vector);
    (numbers_.*vector.of_cases).end()[std::ranges::lower_bound(own, at) - own.end()] = number;
  }

  // Those of the first case, then those of the second, and so on.
  const std::vector<double>& numbers(const CaseVector& vector) const {
    return numbers_.*vector.of_cases;
  }
  // How many a case has, where the vector varies.
  Index width(const CaseVector& vector, const Model& model) const {
    return places(vector).empty() ? std::ssize(model.*vector.of_model) : std::ssize(places(vector));
  }
  // The row or the column that a case's kth number is for.
  Index place(const CaseVector& vector, Index k) const {
    return places(vector).empty() ? k : places(vector)[k];
  }

  // Overwrites what varies.
  void write(Index number, Model& model) const {
    for (const CaseVector& vector : kCaseVectors) {
      if (numbers(vector).empty()) continue;
      const Index length = width(vector, model);
      const double* const own = numbers(vector).data() + number * length;
      double* const target = (model.*vector.of_model).data();
      if (places(vector).empty()) std::copy_n(own, length, target);
      for (Index k = 0; const Index at : places(vector)) target[at] = own[k++];
    }
  }

  // Drops all cases but those, which are in rising order.
  void keep_only(const std::vector<Index>& kept, const Model& model) {
    for (const CaseVector& vector : kCaseVectors) {
      std::vector<double>& all = numbers_.*vector.of_cases;
      if (all.empty()) continue;
      const Index length = width(vector, model);
      for (Index to = 0; to < std::ssize(kept); ++to) {
        if (kept[to] != to)
          std::copy_n(all.begin() + kept[to] * length, length, all.begin() + to * length);
      }
      all.resize(kept.size() * length);
    }
  }

 private:
  static std::size_t index_of(const CaseVector& vector) { return &vector - kCaseVectors.data(); }
  const std::vector<Index>& places(const CaseVector& vector) const {
    return places_[index_of(vector)];
  }

  Cases numbers_;
  std::array<std::vector<Index>, kCaseVectors.size()> places_;  // rising; empty for all
};

}  // namespace denselp
