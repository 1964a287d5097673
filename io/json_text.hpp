// JSON as denselp writes it: a line for each member down to the second level, so that each array
// takes one line. An infinity is null, and a rational is a string.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "core/model/rational.hpp"

namespace denselp {

template <class Json>
void to_json(Json& json, const Rational& x) {
  json = to_text(x);
}

namespace io {

using Json = nlohmann::ordered_json;

std::string json_text(const Json& json);

}  // namespace io
}  // namespace denselp
