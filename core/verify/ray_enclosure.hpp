// Proves a Farkas vector or an improving direction in floating point.
//
// A ray meets most of its limits with equality, so rounding leaves it just off them. If a sum of
// the ray misses its limit by e times the size of its terms, then it meets it in the matrix whose
// entries in that line differ by e times their own sizes (Oettli and Prager, "Compatibility of
// approximate solution of linear equations with given error bounds", 1964). The largest such e is
// the ray's `change`. An entry that is zero stays so.
#pragma once

#include "core/verify/enclosure.hpp"

namespace denselp {

struct EnclosedRay {
  std::vector<double> ray;  // d or y, with a largest entry of one
  Balls entries;            // of the witness, at the scale of `amount`
  double amount;
  double change = 0;
  std::vector<double> line_changes;  // by row for d and by column for y; empty where all are zero
};

// The witness of that d or y.
Balls ray_entries(const Model& model, Witness witness, std::span<const double> ray);
// Without the violations that rounding the ray to doubles has left.
Balls entries_of_proved_ray(const Model& model, Witness witness, std::span<const double> ray);
// Where d or y stands among the entries.
Range own_entries(const Model& model, Witness witness);

// At most what the ray proves: the gain of the objective, or the bound that y gives.
double amount_of(const Model& model, Witness witness, const Balls& entries);

// A true zero of a ray is left as a trace of rounding, which may point at an infinite bound.
std::vector<double> without_traces(std::vector<double> ray);

// The ray that the basis determines from that one's entries at its basic or nonbasic variables.
Determined determined_ray(const Model& model, const BasisSystem& system, Witness witness,
                          std::span<const double> ray);

// In the model as read. None unless every entry surely keeps its limits and the amount is positive.
std::optional<EnclosedRay> enclose_ray(const Model& model, Witness witness, Balls entries);

// In a model whose matrix is nearby. The ray's own entries are first brought within their limits.
// `low` may hold a second double for each, which makes a tie's change negligible.
std::optional<EnclosedRay> enclose_nearby_ray(const Model& model, Witness witness,
                                              std::vector<double> ray,
                                              std::vector<double> low = {});

}  // namespace denselp
