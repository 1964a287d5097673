#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "parallel/dense/blas_info.hpp"
#include "parallel/runtime/cgroup.hpp"
#include "parallel/runtime/tasks.hpp"
#include "parallel/runtime/team.hpp"
#include "tests/support/testing.hpp"

using namespace denselp::parallel;

BOOST_AUTO_TEST_SUITE(resources_test)

BOOST_AUTO_TEST_CASE(small_loops_stay_on_one_thread) {
  const ThreadBudget budget(8);
  BOOST_TEST(parts_for(10'000) == 1);
  BOOST_TEST(parts_for(100'000'000) == 8);
  with_team(10'000, [] { BOOST_TEST(Team::led_by_this_thread() == nullptr); });
  {
    const ThreadBudget inner(1);
    BOOST_TEST(parts_for(100'000'000) == 1);
  }
  BOOST_TEST(threads() == 8);
}

BOOST_AUTO_TEST_CASE(every_index_is_visited_once) {
  for (const int count : {1, 2, 5}) {
    const ThreadBudget budget(count);
    std::vector<int> visits(1003);
    const auto visit_all = [&] {
      for_ranges(std::ssize(visits), 1000, [&](Range range) {
        for (Index i = range.begin; i < range.end; ++i) ++visits[i];
      });
    };
    visit_all();
    with_team(1'000'000, visit_all);
    for_tasks(std::ssize(visits), [&](Index i) { ++visits[i]; });
    BOOST_TEST(visits == std::vector<int>(1003, 3));
  }
}

BOOST_AUTO_TEST_CASE(an_exception_reaches_the_caller) {
  const ThreadBudget budget(2);
  const auto fail = [] {
    for_parts(2, [](int part) {
      if (part == 1) throw std::runtime_error("part");
    });
  };
  BOOST_CHECK_THROW(fail(), std::runtime_error);
  BOOST_CHECK_THROW(with_team(1'000'000, fail), std::runtime_error);
  BOOST_CHECK_THROW(for_tasks(9, [](Index) { throw std::runtime_error("task"); }),
                    std::runtime_error);
}

BOOST_AUTO_TEST_CASE(more_memory_than_there_is_is_refused) {
  BOOST_CHECK_THROW(DenseMatrix(100'000'000, 100'000'000), OutOfMemory);
}

BOOST_AUTO_TEST_CASE(a_forked_child_has_threads_after_its_parent_had_some) {
  const auto count_parts = [] {
    const ThreadBudget budget(2);
    return reduce_parts(2, [](int /*part*/) { return 1; }, std::plus());
  };
  BOOST_TEST(count_parts() == 2);
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGALRM, SIG_DFL);
    alarm(60);
    _exit(count_parts());
  }
  int status = 0;
  waitpid(child, &status, 0);
  BOOST_TEST((WIFEXITED(status) && WEXITSTATUS(status) == 2));
}

BOOST_AUTO_TEST_CASE(the_tightest_control_group_binds) {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("denselp-cgroup-" + std::to_string(getpid()));
  fs::create_directories(root / "job/step");
  std::ofstream(root / "membership") << "0::/job/step\n";
  std::ofstream(root / "job/cpu.max") << "150000 100000\n";
  std::ofstream(root / "job/step/cpu.max") << "max 100000\n";
  std::ofstream(root / "job/memory.max") << "8000\n";
  std::ofstream(root / "job/step/memory.max") << "5000\n";
  BOOST_TEST(cgroup_cpu_limit({root / "membership", root}).value_or(0) == 1.5);
  BOOST_TEST(cgroup_memory_left({root / "membership", root}).value_or(0) == 5000);
  // Other steps of the job hold most of its memory, and its cache of files can be dropped.
  std::ofstream(root / "job/memory.stat") << "anon 6000\nfile 1900\nshmem 500\n";
  std::ofstream(root / "job/step/memory.stat") << "anon 1000\nfile 900\nshmem 0\n";
  BOOST_TEST(cgroup_memory_left({root / "membership", root}).value_or(0) == 1500);
  BOOST_TEST(!cgroup_cpu_limit({root / "absent", root}).has_value());
  fs::remove_all(root);
}

BOOST_AUTO_TEST_CASE(an_old_kernel_on_a_new_processor_is_named_with_its_cure) {
  const auto warnings = blas_warnings({"OpenBLAS", "Prescott"}, VectorUnit::avx512);
  BOOST_REQUIRE(warnings.size() == 1);
  BOOST_TEST(warnings[0].ends_with("OPENBLAS_CORETYPE=SkylakeX"));
  BOOST_TEST(blas_warnings({"OpenBLAS", "Prescott"}, VectorUnit::baseline).empty());
  BOOST_TEST(blas_warnings({"OpenBLAS", "Haswell"}, VectorUnit::avx2).empty());
  for (const BlasThreads threads : {BlasThreads::none, BlasThreads::own_pool})
    BOOST_TEST(blas_warnings({"OpenBLAS", "Haswell", threads}, VectorUnit::avx2).size() == 1);
}

BOOST_AUTO_TEST_SUITE_END()
