#include "apps/cli/batch/allotment.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstdlib>

#include "io/text/encoding.hpp"
#include "io/text/words.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

std::optional<int> whole_number(std::string_view text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() && value >= 0 ? std::optional(value)
                                                                 : std::nullopt;
}

std::optional<int> variable(const char* name) {
  const char* const text = std::getenv(name);
  return whole_number(text != nullptr ? text : "");
}

io::Shard shard_of_array(int task) {
  const std::optional<int> count = variable("SLURM_ARRAY_TASK_COUNT");
  const std::optional<int> last = variable("SLURM_ARRAY_TASK_MAX");
  const int first = variable("SLURM_ARRAY_TASK_MIN").value_or(0);
  const int step = std::max(1, variable("SLURM_ARRAY_TASK_STEP").value_or(1));
  const int of = last ? (*last - first) / step + 1 : count.value_or(0);
  if (of < 1 || of != count.value_or(of) || task < first || (task - first) % step != 0 ||
      (task - first) / step > of)
    throw std::invalid_argument("Slurm's array is not an even range of tasks; give --shard I/N");
  return {(task - first) / step % of + 1, of};
}

}  // namespace

io::Shard choose_shard(const std::string& flag) {
  if (flag.empty()) {
    const std::optional<int> task = variable("SLURM_ARRAY_TASK_ID");
    return task ? shard_of_array(*task) : io::Shard();
  }
  const std::size_t slash = flag.find('/');
  const std::optional<int> number = whole_number(flag.substr(0, slash));
  const std::optional<int> of =
      whole_number(slash == std::string::npos ? "" : flag.substr(slash + 1));
  if (!number || !of || *of < 1 || *number > *of)
    throw std::invalid_argument(fmt::format(
        "--shard needs I/N with I from 1 to N, as in 2/8, not {}", io::in_quotes(flag)));
  return {*number == 0 ? *of : *number, *of};
}

double choose_memory_limit(const std::string& flag, int processes_on_node) {
  constexpr double kMebibyte = 1 << 20;
  if (flag.empty()) {
    const double for_node =
        variable("SLURM_MEM_PER_NODE").value_or(0) * kMebibyte / processes_on_node;
    const double for_cpus = variable("SLURM_MEM_PER_CPU").value_or(0) * kMebibyte *
                            variable("SLURM_CPUS_PER_TASK").value_or(parallel::available_threads());
    return for_node > 0 ? for_node : for_cpus > 0 ? for_cpus : kInfinity;
  }
  double size = 0;
  const char* const end = std::from_chars(flag.data(), flag.data() + flag.size(), size).ptr;
  const std::string_view unit = io::trimmed(end);
  for (int power = 1; const char letter : std::string_view("KMGT")) {
    const std::string word(1, letter);
    if (size > 0 && io::is_any_keyword(unit, {word, word + "B", word + "IB"}))
      return size * std::pow(1024, power);
    ++power;
  }
  throw std::invalid_argument(fmt::format(
      "--memory-limit needs a size with a unit, as in 800M or 4G, not {}", io::in_quotes(flag)));
}

}  // namespace denselp::cli
