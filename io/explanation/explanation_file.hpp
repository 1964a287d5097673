// An explanation as JSON, which docs/explain.md describes, and as text for people.
#pragma once

#include <string>

#include "core/records/explanation.hpp"
#include "io/text/aligned_table.hpp"

namespace denselp::io {

inline constexpr int kExplanationFormat = 1;

std::string explanation_json(const Model& model, const Result& result,
                             const Explanation& explanation,
                             const std::vector<std::string>& warnings = {});

// No table is longer than `most_lines`; what is cut is what matters least.
Passages explanation_text(const Model& model, const Result& result, const Explanation& explanation,
                          Index most_lines);

}  // namespace denselp::io
