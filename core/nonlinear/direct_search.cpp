#include "core/nonlinear/direct_search.hpp"

namespace denselp::nonlinear {
namespace {

struct Candidate {
  Vector x;
  double value;
};

using Simplex = std::vector<Candidate>;

Simplex simplex_at(Smooth& function, const Candidate& corner, double step) {
  Simplex simplex(corner.x.size() + 1, corner);
  for (std::size_t j = 0; j < corner.x.size(); ++j) {
    simplex[j + 1].x[j] += step;
    simplex[j + 1].value = function.height(simplex[j + 1].x);
  }
  return simplex;
}

double extent(const Simplex& simplex) {
  double largest = 0;
  for (const Candidate& vertex : simplex)
    largest = std::max(largest, norm(along(vertex.x, -1, simplex[0].x)));
  return largest;
}

// The vertices are in rising order.
std::string_view replace_worst(Smooth& function, Simplex& simplex) {
  const auto tried = [&](const Vector& x) { return Candidate{x, function.height(x)}; };
  const Index n = std::ssize(simplex) - 1;
  Vector centroid(n);
  for (Index k = 0; k < n; ++k)
    centroid = along(centroid, 1 / static_cast<double>(n), simplex[k].x);
  Candidate& worst = simplex[n];
  const Vector away = along(centroid, -1, worst.x);

  const Candidate reflected = tried(along(centroid, 1, away));
  if (reflected.value < simplex[0].value) {
    worst = tried(along(centroid, 2, away));
    if (worst.value < reflected.value) return "expand";
  }
  if (reflected.value < simplex[n - 1].value) {
    worst = reflected;
    return "reflect";
  }
  const bool outside = reflected.value < worst.value;
  const Candidate contracted = tried(along(centroid, outside ? 0.5 : -0.5, away));
  if (outside ? contracted.value <= reflected.value : contracted.value < worst.value) {
    worst = contracted;
    return outside ? "contract outside" : "contract inside";
  }
  for (Index k = 1; k <= n; ++k)
    simplex[k] = tried(scaled(0.5, along(simplex[0].x, 1, simplex[k].x)));
  return "shrink";
}

bool is_rounding(double step, Span x) { return step < 4 * kEpsilon * std::max(norm(x), 1e-3); }

}  // namespace

void hooke_jeeves(Smooth& function, Span start, double step, const Repair& repair,
                  const GoesOn& goes_on) {
  bool slides = false;
  const auto tried = [&](Vector x) {
    const double value =
        !repair || repair(x, slides ? 2 * step : 0) ? function.height(x) : kInfinity;
    return Candidate{std::move(x), value};
  };
  const auto explore = [&](Candidate best) {
    for (std::size_t j = 0; j < best.x.size(); ++j) {
      for (const double offset : {step, -step}) {
        Vector x = best.x;
        x[j] += offset;
        Candidate trial = tried(std::move(x));
        if (!(trial.value < best.value)) continue;
        best = std::move(trial);
        break;
      }
    }
    return best;
  };

  Candidate base = tried(Vector(start.begin(), start.end()));
  Vector pattern;
  for (std::string_view move;
       goes_on({base.x, base.value, step, {}, move}) && !is_rounding(step, base.x);) {
    Candidate next = explore(pattern.empty() ? base : tried(along(base.x, 1, pattern)));
    Vector advance = along(next.x, -1, base.x);
    const bool gained = next.value < base.value;
    // A move far shorter than the step comes from rounding or a repair, and would creep for ever.
    const bool advanced = gained && norm(advance) > step / 16;
    move = advanced ? (pattern.empty() ? "explore" : "pattern") : "retreat";
    if (!advanced && pattern.empty()) {
      slides = repair && !slides;
      step /= slides ? 1 : 2;
      move = slides ? "slide" : "halve";
    }
    pattern = advanced ? std::move(advance) : Vector();
    if (gained) base = std::move(next);
  }
}

void nelder_mead(Smooth& function, Span start, double step, const GoesOn& goes_on) {
  Simplex simplex =
      simplex_at(function, {Vector(start.begin(), start.end()), function.height(start)}, step);
  double value_at_restart = kInfinity;
  for (std::string_view move;;) {
    std::ranges::stable_sort(simplex, {}, &Candidate::value);
    const double size = extent(simplex);
    if (!goes_on({simplex[0].x, simplex[0].value, size, {}, move})) return;
    if (!is_rounding(size / 1000, simplex[0].x)) {
      move = replace_worst(function, simplex);
      continue;
    }
    // A simplex can collapse where there is no minimum.
    if (!(simplex[0].value < std::exchange(value_at_restart, simplex[0].value))) return;
    simplex = simplex_at(function, simplex[0], step / 100);
    move = "restart";
  }
}

}  // namespace denselp::nonlinear
