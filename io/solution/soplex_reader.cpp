// What SoPlex's -x, -y, -X and -Y write, to a file or at the end of its log: lists of the nonzeros,
// each under a heading and closed by a line about all the others.
#include "io/solution/listing.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kHeadingEnd = "(name, value):";

template <class Number>
std::vector<Number>* vector_under(std::string_view heading, BasicSolution<Number>& solution) {
  if (heading.starts_with("Primal solution")) return &solution.values;
  if (heading.starts_with("Primal ray")) return &solution.column_ray;
  if (heading.starts_with("Dual solution")) return &solution.duals;
  return heading.starts_with("Dual ray") ? &solution.row_ray : nullptr;
}

class SoplexReader {
 public:
  explicit SoplexReader(std::string_view text) : text_(text), rest_(text) {}

  StoredSolution read() {
    Solution& solution = stored_.solution;
    std::optional<Status> logged;
    while (!rest_.empty()) {
      const std::string_view line = trimmed(take_line(rest_));
      if (line.ends_with(kHeadingEnd)) read_list(line);
      if (line.starts_with("SoPlex status") && line.ends_with(']'))
        logged = status_in_words(line.substr(0, line.size() - 1).substr(line.rfind('[') + 1));
    }
    solution.status = logged.value_or(claim_);
    if (has_duals_ && claim_ != Status::optimal) {
      throw TextFault{text_.data(),
                      "the file holds duals and no values; SoPlex writes both with -x=F -y=F"};
    }
    exact_.status = solution.status;
    const bool has_ray = claim_ == Status::infeasible || claim_ == Status::unbounded;
    stored_.ray_follows_sense = is_rational_;
    if (is_rational_ && (has_duals_ || has_ray)) stored_.exact = std::move(exact_);
    return std::move(stored_);
  }

 private:
  void read_list(std::string_view heading) {
    std::vector<double>* const numbers = vector_under(heading, stored_.solution);
    const bool of_rows = heading.starts_with("Dual");
    std::vector<std::string>& names = of_rows ? stored_.row_names : stored_.column_names;
    // The rational solver follows a ray with the point that it begins at.
    const bool follows_ray =
        numbers == &stored_.solution.values && claim_ == Status::unbounded && !has_point_;
    if (numbers != nullptr && !names.empty() && !follows_ray)
      throw TextFault{heading.data(), "a second solution begins here; SoPlex appends to its files"};
    has_point_ = has_point_ || numbers == &stored_.solution.values;
    if (numbers == &stored_.solution.values && !follows_ray) claim_ = Status::optimal;
    if (numbers == &stored_.solution.column_ray) claim_ = Status::unbounded;
    if (numbers == &stored_.solution.row_ray) claim_ = Status::infeasible;
    has_duals_ = has_duals_ || numbers == &stored_.solution.duals;
    NameTable of_ray;
    if (follows_ray) {
      for (const std::string& name : names) of_ray.add(name);
      give_each_column_both_numbers();
    }
    while (!rest_.empty()) {
      const std::string_view line = trimmed(take_line(rest_));
      if (line.starts_with("All other ")) {
        if (follows_ray) give_each_column_both_numbers();
        is_rational_ = is_rational_ && line.find("(within") == std::string_view::npos;
        return;
      }
      const std::vector<std::string_view> words = words_of(line);
      if (numbers == nullptr || words.empty()) continue;
      if (words.size() < 2) throw unexpected_line(line, "SoPlex");
      std::string name(spanning(words.front(), words.end()[-2]));
      std::vector<Rational>& fractions = *vector_under(heading, exact_);
      Index place = of_ray.find(name);
      if (place == NameTable::kUnknown) {
        place = std::ssize(names);
        names.push_back(std::move(name));
        numbers->resize(names.size());
        fractions.resize(names.size());
      }
      (*numbers)[place] = parse_stored<double>(words.back());
      fractions[place] = parse_stored<Rational>(words.back());
    }
    throw cut_off(text_);
  }

  void give_each_column_both_numbers() {
    const std::size_t count = stored_.column_names.size();
    for (auto* numbers : {&stored_.solution.values, &stored_.solution.column_ray})
      numbers->resize(count);
    for (auto* fractions : {&exact_.values, &exact_.column_ray}) fractions->resize(count);
  }

  std::string_view text_;
  std::string_view rest_;
  StoredSolution stored_{.writer = "SoPlex", .digits = 15, .omits_zeros = true};
  ExactSolution exact_;
  Status claim_ = Status::numerical_failure;
  bool has_point_ = false;
  bool has_duals_ = false;
  bool is_rational_ = true;
};

}  // namespace

bool is_by_soplex(std::string_view text) {
  text = trimmed(text);
  return text.starts_with("No primal ") || text.starts_with("No dual ") ||
         find_in(text, kHeadingEnd) != std::string_view::npos ||
         find_in(text, "SoPlex status") != std::string_view::npos;
}

StoredSolution read_soplex_solution(std::string_view text) { return SoplexReader(text).read(); }

}  // namespace denselp::io
