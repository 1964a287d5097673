// The keywords that begin the sections of an LP file.
#pragma once

#include "io/lp/lp_tokens.hpp"

namespace denselp::io::lp {

enum class Section { rows, bounds, integers, binaries, semi_continuous, end };

// Whether the word could be taken for a keyword, so that no name should be spelt like it.
bool is_reserved(std::string_view word);

// Takes a section's keyword, unless what follows shows it to be a name. Throws TextFault for a
// section that no linear program has.
std::optional<Section> take_section(Tokens& tokens, bool in_objective);

}  // namespace denselp::io::lp
