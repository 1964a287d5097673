#include "parallel/mpi/world.hpp"

#include <mpi.h>
#include <sched.h>

#include <chrono>
#include <thread>
#include <vector>

#include <cstdlib>
#include "parallel/dense/blas.hpp"
#include "parallel/mpi/scalapack_cholesky.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr std::size_t kLargestMessage =
    1U << 19U;  // of numbers: MPI buffers a copy, and counts in ints

}  // namespace

// MPI's default handler ends the job at any error, so no call's result needs a check.
World::World(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED)
    setenv("OMP_NUM_THREADS", "1", 1);  // before the budget is read
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);

  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &neighbours_);
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  sched_getaffinity(0, sizeof(allowed), &allowed);
  std::vector<int> users(CPU_SETSIZE);
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) users[cpu] = CPU_ISSET(cpu, &allowed) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, node);
  MPI_Comm_free(&node);
  double cores = 1e-6;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu)
    cores += CPU_ISSET(cpu, &allowed) ? 1.0 / users[cpu] : 0;
  fair_threads_ = std::clamp(static_cast<int>(cores), 1, available_threads());
}

World::~World() { MPI_Finalize(); }

void World::sum(std::span<double> numbers) const {
  for (std::size_t first = 0; first < numbers.size(); first += kLargestMessage) {
    const auto count = static_cast<int>(std::min(kLargestMessage, numbers.size() - first));
    MPI_Allreduce(MPI_IN_PLACE, &numbers[first], count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  }
}

Processes::Bytes World::exchange(int to, std::span<const std::byte> sent, int from) const {
  constexpr int kTag = 1;
  constexpr std::size_t kLongestPiece = 1U << 30U;
  to = to == kNobody ? MPI_PROC_NULL : to;
  from = from == kNobody ? MPI_PROC_NULL : from;
  const std::uint64_t own_length = sent.size();
  std::uint64_t length = 0;
  MPI_Sendrecv(&own_length, 1, MPI_UINT64_T, to, kTag, &length, 1, MPI_UINT64_T, from, kTag,
               MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  require_memory(static_cast<double>(length));
  Bytes received(length);
  for (std::size_t done = 0; done < std::max(length, own_length); done += kLongestPiece) {
    const auto piece = [&](auto all) {
      const auto rest = all.subspan(std::min(done, all.size()));
      return rest.first(std::min(kLongestPiece, rest.size()));
    };
    const std::span out = piece(sent);
    const std::span in = piece(std::span(received));
    MPI_Sendrecv(out.data(), blas_size(std::ssize(out)), MPI_BYTE, out.empty() ? MPI_PROC_NULL : to,
                 kTag, in.data(), blas_size(std::ssize(in)), MPI_BYTE,
                 in.empty() ? MPI_PROC_NULL : from, kTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  return received;
}

std::unique_ptr<SharedCholesky> World::make_cholesky(Index order) const {
  return make_scalapack_cholesky(*this, order);
}

std::string World::first_text(const std::string& own) const {
  int speaker = own.empty() ? size_ : rank_;
  MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (speaker == size_) return "";
  int length = blas_size(std::ssize(own));
  MPI_Bcast(&length, 1, MPI_INT, speaker, MPI_COMM_WORLD);
  std::string text = own;
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, speaker, MPI_COMM_WORLD);
  return text;
}

void World::send(int to, const std::string& text) const {
  MPI_Send(text.data(), blas_size(std::ssize(text)), MPI_CHAR, to, 0, MPI_COMM_WORLD);
}

std::optional<World::Message> World::poll() const {
  int arrived = 0;
  MPI_Status status;
  // A probe that finds nothing may be the one that brings a message in.
  for (int probe = 0; probe < 2 && arrived == 0; ++probe)
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  Message message{status.MPI_SOURCE, std::string(length, ' ')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, message.from, 0, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

World::Message World::receive() const {
  for (int pause = 20;; pause = std::min(2 * pause, 5000)) {
    if (std::optional<Message> message = poll()) return std::move(*message);
    std::this_thread::sleep_for(std::chrono::microseconds(pause));
  }
}

void World::abort(int status) const {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace denselp::parallel
