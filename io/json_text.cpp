#include "io/json_text.hpp"

#include <fmt/core.h>

#include <utility>

namespace denselp::io {
namespace {

void write_indented(const Json& json, int depth, const std::string& indent, std::string& text) {
  if (!json.is_object() || json.empty() || depth == 0) {
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  const char* separator = "{";
  for (const auto& member : json.items()) {
    text += fmt::format("{}\n{} \"{}\": ", std::exchange(separator, ","), indent, member.key());
    write_indented(member.value(), depth - 1, indent + " ", text);
  }
  text += "\n" + indent + "}";
}

}  // namespace

std::string json_text(const Json& json) {
  std::string text;
  write_indented(json, 2, "", text);
  return text + "\n";
}

}  // namespace denselp::io
