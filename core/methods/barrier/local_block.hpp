// A dense block whose factor is in this process's memory. Its long columns go through syrk, and
// short ones are added entry by entry. Several processes add up their own columns' terms.
//
// While it is accurate enough, syrk runs in single precision: first on all columns, and then on all
// but the heaviest, which decide the condition. Refinement in doubles tells when it is not.
// Where doubles fail too, the block is whitened.
#pragma once

#include <memory>

#include "core/methods/barrier/dense_block.hpp"
#include "core/methods/barrier/near_duplicates.hpp"
#include "parallel/dense/gram.hpp"

namespace denselp {

class WhitenedBlock;

class LocalBlock : public DenseBlock {
 public:
  LocalBlock(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint, int whitenings = 2);
  ~LocalBlock() override;
  LocalBlock(const LocalBlock&) = delete;
  LocalBlock& operator=(const LocalBlock&) = delete;

  void add_product(std::span<const double> x, std::span<double> y) const override {
    duplicates_.add_product(x, y);
  }
  void factor(const GramTerms& terms) override;
  void solve(std::span<const double> x, std::span<double> b, std::span<double> z) const override;
  bool raise_precision(Need need) override;
  double flops() const override;
  double entries() const override;

 private:
  enum class Accuracy { single, mixed, full, whitened };

  // B's and then the further ones. A weight of zero leaves one out.
  struct LongColumns {
    std::vector<double> weights;
    std::vector<bool> is_heavy;
  };

  Index heavy_columns() const;
  bool goes_through_syrk(Index column) const;
  LongColumns weigh_long_columns(const GramTerms& terms);
  void form_gram(const GramTerms& terms);
  void whiten(const GramTerms& terms);
  void add_short_columns(std::span<const double> weights);
  void correct_differing_rows(std::span<const double> weights, parallel::DenseMatrix of_more);

  const ScaledMatrix& matrix_;
  parallel::Checkpoint checkpoint_;
  NearDuplicates duplicates_;
  Index long_columns_ = 0;  // in the last factorisation
  bool has_factored_ = false;
  Accuracy accuracy_ = Accuracy::single;
  parallel::Gram<float> single_gram_;
  parallel::Gram<double> double_gram_;
  parallel::DenseMatrix factor_;
  int whitenings_;  // that are left
  std::unique_ptr<WhitenedBlock> whitened_;
};

}  // namespace denselp
