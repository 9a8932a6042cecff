#ifndef SRIVW_ESTIMATORS_TRIMMED_Q_H_
#define SRIVW_ESTIMATORS_TRIMMED_Q_H_

#include "core/inference/minimise.h"

namespace srivw {

struct Trimming {
  bool overlap;
  double price;  // What setting one SNP aside adds to the BIC: log n.
  Index most;    // How many may be set aside.
};

// cML's BIC with the nuisance parameters and the invalid set minimised out: Q, in which each of the
// largest terms is cut to the price.
class TrimmedQ : public Objective {
 public:
  TrimmedQ(const Problem& problem, const Trimming& trimming);

  // The same with one set of SNPs aside, wherever beta goes.
  TrimmedQ holding(Vector kept) const;

  // The local minimum that lies downhill of `start`.
  Point descend(const Vector& start) const;
  // Sets a SNP aside, takes one back or swaps two, for as long as that leads to a lower minimum.
  Point exchange(Point point) const;

  Vector q(const Vector& theta) const { return linearise(theta).e.cwiseAbs2(); }
  // The best SNPs to keep for these terms of Q, and the BIC that results.
  Vector keep(const Vector& q) const;
  double bic(const Vector& q, const Vector& kept) const;
  // The Hessian in beta of half the kept SNPs' Q.
  Matrix information(const Vector& beta) const;

 protected:
  double evaluate(const Vector& theta, Vector& gradient) const override;
  Matrix approximate_hessian(const Vector& theta) const override;

 private:
  // With e_j = r_j / sqrt(v_j), and its derivative in theta in row j of `slopes`.
  struct Linearised {
    Vector e;
    Matrix slopes;
  };

  Linearised linearise(const Vector& theta) const;
  std::vector<Vector> exchange_starts(const Vector& theta) const;

  Trimming trimming_;
  const Matrix& correlation_;
  Index traits_;
  Vector held_;  // Empty unless holding.
};

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_TRIMMED_Q_H_
