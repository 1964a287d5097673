#include "core/driver/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace denselp {

void check_options(const Options& options, Index rows, Index columns) {
  if (options.method == Method::crossover)
    throw std::invalid_argument("the crossover is not a method of its own");
  if (options.threads < 0) throw std::invalid_argument("the number of threads is negative");
  if (!(options.time_limit >= 0))
    throw std::invalid_argument("the time limit must be zero or more");
  if (options.iteration_limit < 0) throw std::invalid_argument("the iteration limit is negative");
  if (options.basis &&
      (std::ssize(options.basis->columns) != columns || std::ssize(options.basis->rows) != rows)) {
    throw std::invalid_argument(
        fmt::format("the basis has {} rows and {} columns, but the model has {} and {}",
                    options.basis->rows.size(), options.basis->columns.size(), rows, columns));
  }
}

int threads_for(const Options& options) {
  const int available = std::min(parallel::available_threads(), parallel::threads());
  return options.threads == 0 ? available : std::min(options.threads, available);
}

}  // namespace denselp
