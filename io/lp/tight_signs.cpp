#include "io/lp/tight_signs.hpp"

#include <fmt/format.h>

#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io::lp {
namespace {

TextFault sign_in_name(std::string_view text) {
  return {text.data(), fmt::format("{} may be one name, or have a sign between two terms; put "
                                   "spaces around the sign, or rename the variable",
                                   in_quotes(text))};
}

// Such as x or x12.
bool is_symbol(std::string_view name) {
  return name.size() <= 2 || name.find_first_not_of("0123456789_", 1) == std::string_view::npos;
}

}  // namespace

void TightSigns::see_variable(const Token& name, Index column, bool touches_coefficient) {
  count_use(column);
  if (!joints_.empty() && joints_.back().end == name.end()) joints_.back().right = column;
  sum_.is_tight = sum_.is_tight || touches_coefficient;
  last_name_ = name.text;
  last_column_ = column;
}

void TightSigns::see_sign(const Token& sign, const Token& next) {
  if (is_blank(sign.place()[-1])) {
    has_spaced_sign_ = sum_.has_spaced_sign = true;
    return;
  }
  const bool follows_name = sign.place() == last_name_.data() + last_name_.size();
  if (sign.end() != next.place()) {
    if (follows_name && next.is_sign()) throw sign_in_name({last_name_.data(), sign.end()});
  } else if (sign.kind == Token::Kind::plus && !is_by_program_) {
    sum_.is_tight = true;
  } else if (follows_name && !next.is_sign()) {
    joints_.push_back({last_name_, next.end(), last_column_});
  }
}

void TightSigns::end_sum() {
  if (sum_.is_tight && !sum_.has_spaced_sign) joints_.resize(sum_.first_joint);
  for (std::size_t k = sum_.first_joint; k < joints_.size(); ++k)
    joints_[k].is_among_spaced = sum_.has_spaced_sign;
  sum_ = {.first_joint = joints_.size()};
}

const char* TightSigns::check() const {
  if (joints_.empty()) return nullptr;
  std::vector<Index> lone_uses = uses_;
  for (std::size_t k = 0; k < joints_.size(); ++k) {
    const Joint& joint = joints_[k];
    const bool is_counted = k > 0 && joints_[k - 1].end > joint.left_name.data();
    if (!is_counted) --lone_uses[joint.left];
    if (joint.right != NameTable::kUnknown) --lone_uses[joint.right];
  }
  const char* remarkable = nullptr;
  for (const Joint& joint : joints_) {
    parallel::count_work(1);
    const bool has_right = joint.right != NameTable::kUnknown;
    const bool knows_left = lone_uses[joint.left] > 0;
    const bool knows_right = has_right && lone_uses[joint.right] > 0;
    const bool may_be_name =
        joint.is_among_spaced
            ? is_by_program_ || !knows_left || (has_right && !knows_right)
            : !knows_left && !knows_right &&
                  (is_by_program_ || has_spaced_sign_ || !is_symbol(joint.left_name));
    if (may_be_name) throw sign_in_name({joint.left_name.data(), joint.end});
    if (joint.is_among_spaced && remarkable == nullptr) remarkable = joint.left_name.data();
  }
  return remarkable;
}

}  // namespace denselp::io::lp
