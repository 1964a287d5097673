// Each vectorised kernel against a plain loop, on sizes around the vector widths.
#include "parallel/pricing/interval_scans.hpp"
#include "parallel/pricing/norm_sketch.hpp"
#include "parallel/vector/compensated.hpp"
#include "parallel/vector/scaling_kernels.hpp"
#include "parallel/vector/vector_kernels.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::parallel;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(kernels_test)

namespace {

constexpr std::array<Index, 9> kSizes{0, 1, 7, 8, 17, 63, 64, 129, 1031};

struct RandomIntervals {
  RandomIntervals(RandomSource& random, Index size) : value(random_vector(random, size)) {
    for (Index i = 0; i < size; ++i) {
      lower.push_back(random.chance(0.3) ? -kInfinity : random.uniform(-1, 0));
      upper.push_back(random.chance(0.3) ? kInfinity : random.uniform(0, 1));
    }
  }
  Intervals view() const { return {value.data(), lower.data(), upper.data()}; }
  Vector value, lower, upper;
};

}  // namespace

BOOST_AUTO_TEST_CASE(reductions) {
  RandomSource random(1);
  for (const Index n : kSizes) {
    Vector x = random_vector(random, n);
    const Vector y = random_vector(random, n);
    for (Index i = 0; i < n; i += 3) x[i] = 0;
    double sum = 0, magnitude = 0, largest = 0;
    for (Index i = 0; i < n; ++i) {
      sum += x[i] * y[i];
      magnitude += std::abs(x[i] * y[i]);
      largest = std::max(largest, std::abs(x[i]));
    }
    const SumWithMagnitude both = dot_with_magnitude(n, x.data(), y.data());
    BOOST_TEST(distance({dot(n, x.data(), y.data()), both.sum, both.magnitude},
                        {sum, sum, magnitude}) < 1e-11);
    BOOST_TEST(largest_magnitude(n, x.data()) == largest);
    BOOST_TEST(count_nonzeros(n, x.data()) == n - (n + 2) / 3);
    BOOST_TEST(all_finite(n, x.data()));
    for (const double bad : {kInfinity, std::nan("")}) {
      x.push_back(bad);
      BOOST_TEST(!all_finite(n + 1, x.data()));
      x.pop_back();
    }
  }
}

BOOST_AUTO_TEST_CASE(updates) {
  RandomSource random(2);
  for (const Index n : kSizes) {
    const Vector x = random_vector(random, n), y = random_vector(random, n);
    Vector sum(n), product(n), size(n);
    for (Index i = 0; i < n; ++i) {
      sum[i] = y[i] - 3 * x[i];
      product[i] = 3 * x[i] * y[i];
      size[i] = std::abs(3 * x[i]);
    }
    Vector plain = y, with_magnitude = y, magnitude(n), scaled(n);
    add_scaled(n, -3, x.data(), plain.data());
    add_scaled_with_magnitude(n, -3, x.data(), with_magnitude.data(), magnitude.data());
    multiply_entries(n, 3, x.data(), y.data(), scaled.data());
    BOOST_TEST(std::max({distance(plain, sum), distance(with_magnitude, sum),
                         distance(magnitude, size), distance(scaled, product)}) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(compensated_sums_survive_cancellation) {
  const double near_one = 1 + 0x1p-30;
  for (const Index n : kSizes) {
    const Vector x(n, near_one);
    const auto count = static_cast<double>(n);
    BOOST_TEST(dot_compensated({x.data(), nullptr, n}, x.data(), count * (1 + 0x1p-29)) ==
               count * 0x1p-60);
    Vector high(n, -(1 + 0x1p-29)), low(n);
    add_scaled_compensated(near_one, {x.data(), nullptr, n}, high.data(), low.data());
    add_scaled(n, 1, low.data(), high.data());
    BOOST_TEST(high == Vector(n, 0x1p-60));
  }
}

BOOST_AUTO_TEST_CASE(pricing) {
  RandomSource random(3);
  for (const Index n : kSizes) {
    const RandomIntervals in(random, n);
    std::vector<float> weight(n);
    Violation expected;
    for (Index i = n / 4; i < n; ++i) {
      weight[i] = static_cast<float>(random.uniform(1, 9));
      const double outside = std::max(in.lower[i] - in.value[i], in.value[i] - in.upper[i]);
      if (outside > 0.1) expected = worse(expected, {i, outside * outside / weight[i]});
    }
    BOOST_TEST(worst_violation(in.view(), weight.data(), 0.1, {n / 4, n}).index == expected.index);
  }
}

BOOST_AUTO_TEST_CASE(a_broken_weight_hides_no_violation) {
  const double value = 2, lower = 0, upper = 1;
  for (const float weight : {std::nanf(""), std::numeric_limits<float>::infinity(), 0.0F}) {
    BOOST_TEST(worst_violation({&value, &lower, &upper}, &weight, 1e-9, {0, 1}).index == 0);
  }
}

BOOST_AUTO_TEST_CASE(ratio_scan) {
  RandomSource random(4);
  for (const Index n : kSizes) {
    const RandomIntervals in(random, n);
    const Vector rate = random_vector(random, n);
    Vector expected(n, kInfinity), step(n);
    StepLimit limit;
    std::vector<Index> in_band, found;
    for (Index i = 0; i < n; ++i) {
      const double speed = std::abs(rate[i]);
      limit.largest_rate = std::max(limit.largest_rate, speed);
      if (speed <= 0.05) continue;
      const double room =
          std::max(0.0, rate[i] < 0 ? in.upper[i] - in.value[i] : in.value[i] - in.lower[i]);
      expected[i] = room / speed;
      limit.relaxed_step = std::min(limit.relaxed_step, (room + 0.01) / speed);
      if (expected[i] > 0 && expected[i] <= 1) in_band.push_back(i);
    }
    const StepLimit got =
        steps_to_bounds(in.view(), {rate.data(), -1, 0.05, 0.01}, {0, n}, step.data());
    BOOST_TEST(distance(step, expected) < 1e-13);
    BOOST_TEST(distance({got.relaxed_step, got.largest_rate},
                        {limit.relaxed_step, limit.largest_rate}) < 1e-13);
    collect_steps(step.data(), 0, 1, {0, n}, found);
    BOOST_TEST(found == in_band);
  }
}

BOOST_AUTO_TEST_CASE(sketch_update) {
  RandomSource random(5);
  for (const Index n : kSizes) {
    NormSketch sketch(n);
    for (Index i = 0; i < n; ++i) sketch.set(i, NormSketch::signs(i));
    const Vector factors = random_vector(random, n);
    const NormSketch::Sketch source = NormSketch::signs(n);
    sketch.add_multiples(factors.data(), source, {0, n});
    Vector expected(n);
    for (Index i = 0; i < n; ++i) {
      for (Index p = 0; p < NormSketch::kProbes; ++p)
        expected[i] += std::pow(NormSketch::signs(i)[p] + factors[i] * source[p], 2);
    }
    BOOST_TEST(distance(Vector(sketch.squared_norms(), sketch.squared_norms() + n), expected) <
               1e-5);
  }
}

BOOST_AUTO_TEST_CASE(scaling_passes) {
  RandomSource random(6);
  for (const Index n : {1, 9, 131}) {
    Vector logs(n), values(n), sum(n), count(n), squares(n);
    const Vector zeros(n), twos(n, 2);
    double mean = 0, length = 0;
    for (Index i = 0; i < n; ++i) {
      logs[i] = random.whole(-9, 9);
      values[i] = -std::exp2(logs[i]);
      mean += logs[i] / static_cast<double>(n);
      length = std::hypot(length, 6 * values[i]);
    }
    const Entries column{values.data(), nullptr, n};
    BOOST_TEST(std::abs(centre_logarithms(column, 26, zeros.data(), sum.data(), count.data()).mean -
                        mean) < 1e-9);
    BOOST_TEST(std::abs(sum.back() - (logs.back() - mean)) < 1e-9);
    BOOST_TEST(count == Vector(n, 1));
    BOOST_TEST(std::abs(normalise_squares(column, 3, twos.data(), 1, squares.data()) / length - 1) <
               1e-12);
    BOOST_TEST(std::abs(squares.back() - std::pow(6 * values.back() / length, 2)) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_negligible_entry_has_no_say_in_its_columns_scale) {
  const Vector values{4, 0, 1e-17, 1};
  const Vector zeros(4);
  Vector sum(4), count(4);
  const Entries column{values.data(), nullptr, 4};
  BOOST_TEST(centre_logarithms(column, 26, zeros.data(), sum.data(), count.data()).mean == 1);
  BOOST_TEST((count[1] == 0 && count[2] > 0 && count[2] < 1e-8));
  BOOST_TEST(is_near(sum[2] / count[2], 2 - 26 - 1));
}

BOOST_AUTO_TEST_SUITE_END()
