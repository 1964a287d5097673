// What the comments of an LP file say about the model.
#pragma once

#include <optional>
#include <string_view>

namespace denselp::io::lp {

// Whether the file opens with a solver's or a modelling layer's banner. Those write no algebra, and
// put spaces around each sign.
bool is_by_program(std::string_view text);

// The number in `\* constant term = 100 *\`, which is where GLPK puts the objective's constant.
// Throws TextFault for a second such comment.
std::optional<std::string_view> constant_in_comment(std::string_view text);

}  // namespace denselp::io::lp
