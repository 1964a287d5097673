// Prints the work and span of reading and of solving one model, as one line of JSON. With a
// fourth argument it also samples the projected time, and lists each sample's return addresses.
//
//     denselp-span MODEL THREADS GIGABYTES_A_SECOND [profile]
#include <dlfcn.h>
#include <execinfo.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/time.h>

#include <array>
#include <csignal>
#include <cstdint>
#include <vector>

#include "denselp/denselp.hpp"
#include "parallel/runtime/memory.hpp"
#include "parallel/runtime/span_meter.hpp"

namespace {

using namespace denselp;

constexpr int kMicrosecondsOfASample = 200;

struct Sample {
  std::array<void*, 16> stack;
  bool is_serial;
};
std::array<Sample, 1 << 17> samples;
std::size_t sample_count = 0;

void take_sample(bool is_serial) {
  if (sample_count == samples.size()) return;
  Sample& sample = samples[sample_count++];
  backtrace(sample.stack.data(), static_cast<int>(sample.stack.size()));
  sample.is_serial = is_serial;
}

void start_sampling(parallel::SpanMeter& meter) {
  backtrace(samples[0].stack.data(),
            1);  // the first call loads a library, which a handler must not
  meter.watch_regions([due = 0.0](double seconds) mutable {
    due += 1e6 * seconds;
    while (due > 0) {
      take_sample(false);
      due -= kMicrosecondsOfASample;
    }
  });
  std::signal(SIGALRM, [](int /*signal*/) {
    const parallel::SpanMeter* const active = parallel::SpanMeter::of_this_thread();
    if (active != nullptr && !active->is_in_region()) take_sample(true);
  });
  constexpr itimerval kInterval{{0, kMicrosecondsOfASample}, {0, kMicrosecondsOfASample}};
  setitimer(ITIMER_REAL, &kInterval, nullptr);
}

// Within this program, as addr2line takes them.
std::vector<std::vector<std::uintptr_t>> sampled_addresses(bool serial) {
  Dl_info own{};
  dladdr(&sample_count, &own);
  std::vector<std::vector<std::uintptr_t>> stacks;
  for (const Sample& sample : std::span(samples).first(sample_count)) {
    if (sample.is_serial != serial) continue;
    stacks.emplace_back();
    for (void* const frame : sample.stack) {
      if (Dl_info found{}; dladdr(frame, &found) != 0 && found.dli_fbase == own.dli_fbase)
        stacks.back().push_back(static_cast<char*>(frame) - static_cast<char*>(own.dli_fbase));
    }
  }
  return stacks;
}

template <class Work>
std::string span_of(const parallel::ProjectedMachine& machine, bool takes_samples,
                    const Work& work) {
  parallel::SpanMeter meter(machine);
  if (takes_samples) start_sampling(meter);
  work();
  const parallel::Span span = meter.so_far();
  return fmt::format(R"({{"serial": {}, "in_regions": {}, "projected": {}, "regions": {}}})",
                     span.serial, span.in_regions, span.projected, span.regions);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 4) throw std::invalid_argument("usage: MODEL THREADS GIGABYTES_A_SECOND [profile]");
  const parallel::ProjectedMachine machine{std::stoi(argv[2]), 1e9 * std::stod(argv[3])};
  parallel::keep_heap_on_huge_pages();  // as the program does
  Model model;
  Result result;
  const std::string reading = span_of(machine, false, [&] { model = read_model(argv[1]); });
  const std::string solving = span_of(machine, argc > 4, [&] { result = solve(model); });
  std::signal(SIGALRM, SIG_IGN);
  fmt::print(R"({{"proved": {}, "read": {}, "solve": {}, "sample_ms": {}, )"
             R"("samples": {{"serial": {}, "regions": {}}}}})"
             "\n",
             result.verification.proved, reading, solving, kMicrosecondsOfASample / 1e3,
             sampled_addresses(true), sampled_addresses(false));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
