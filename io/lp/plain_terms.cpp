#include "io/lp/plain_terms.hpp"

#include <algorithm>
#include <optional>

#include "core/number/rational.hpp"
#include "io/lp/lp_tokens.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::io::lp {
namespace {

constexpr std::size_t kLongestChunk = 1U << 20U;
constexpr Index kWorkOfAByte = 4;

// Words between ASCII blanks.
std::string_view next_word(std::string_view& text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; };
  const auto* const first = std::ranges::find_if_not(text, is_space);
  const auto* const end = std::find_if(first, text.end(), is_space);
  text = {end, text.end()};
  return {first, end};
}

template <class Number>
std::optional<Number> plain_number(std::string_view word) try {
  if (!std::ranges::all_of(word, [](char c) { return is_digit(c) || c == '.'; }) &&
      Tokens(word).peek().text.size() != word.size())
    return std::nullopt;
  return parse_coefficient<Number>(word);
} catch (const TextFault&) {
  return std::nullopt;  // the reader will come to it
}

// An open square bracket would take in the words that follow.
bool stands_alone(std::string_view name) {
  const std::size_t open = name.find('[');
  return open == std::string_view::npos ||
         length_of_index(name.substr(open)) == std::max<std::size_t>(2, name.size() - open);
}

// A run leaves out the first of its terms, which may begin a row, and the last.
template <class Number>
auto runs_in(std::string_view text, const NameTable& columns) {
  std::vector<typename PlainTerms<Number>::Run> runs(1);
  Index count = 0;  // of plain terms in a row
  Index column = -1;
  const char* last_end = nullptr;
  const auto end_run = [&] {
    if (std::exchange(count, 0) < 3) return runs.back().terms.clear();
    runs.back().terms.pop_back();
    runs.emplace_back();
  };
  while (!text.empty()) {
    const std::string_view sign = next_word(text);
    std::string_view ahead = text;
    std::string_view word = sign == "+" || sign == "-" ? next_word(ahead) : "";
    std::optional<Number> coefficient = Number(1);
    if (!word.empty() && is_digit(word[0])) {
      coefficient = plain_number<Number>(word);
      word = next_word(ahead);
    }
    column = coefficient && !word.empty() && stands_alone(word) ? columns.find(word, column + 1)
                                                                : NameTable::kUnknown;
    if (column == NameTable::kUnknown) {
      end_run();
      continue;
    }
    if (++count == 2) runs.back().sign = sign.data();
    if (count >= 2)
      runs.back().terms.push_back({column, sign == "-" ? -*coefficient : *coefficient});
    text = ahead;
    runs.back().end = std::exchange(last_end, text.data());
  }
  end_run();
  runs.pop_back();
  return runs;
}

}  // namespace

template <class Number>
void PlainTerms<Number>::parse_ahead(const char* from) {
  rest_ = {from, rest_.end()};
  const int parts = parallel::parts_for(
      kWorkOfAByte * static_cast<Index>(std::min(rest_.size(), chunk_ * parallel::threads())));
  std::vector<std::string_view> chunks;
  for (int part = 0; part < parts; ++part) {
    chunks.push_back(rest_.substr(0, rest_.find_first_of(" \n", chunk_)));
    rest_.remove_prefix(chunks.back().size());
  }
  std::vector<std::vector<Run>> found(parts);
  parallel::for_parts(parts,
                      [&](int part) { found[part] = runs_in<Number>(chunks[part], columns_); });
  for (std::vector<Run>& own : found) std::ranges::move(own, std::back_inserter(runs_));
  parallel::count_work(rest_.data() - from);
  chunk_ = std::min(2 * chunk_, kLongestChunk);
}

template <class Number>
typename PlainTerms<Number>::Run* PlainTerms<Number>::run_at(const char* sign) {
  while (!runs_.empty() && runs_.front().sign < sign) runs_.pop_front();
  if (sign >= rest_.data()) parse_ahead(sign);
  return !runs_.empty() && runs_.front().sign == sign ? &runs_.front() : nullptr;
}

template class PlainTerms<double>;
template class PlainTerms<Rational>;

}  // namespace denselp::io::lp
