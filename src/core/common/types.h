#ifndef SRIVW_COMMON_TYPES_H_
#define SRIVW_COMMON_TYPES_H_

#include <Eigen/Core>
#include <limits>

namespace srivw {

// Their products are in linalg.h, or written lazyProduct() where a copy would cost: the matrices
// are small, and Eigen's blocked product is slow both to enter and to compile.
using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using MatrixView = Eigen::Map<const Matrix>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kPi = 3.14159265358979323846;

}  // namespace srivw

#endif  // SRIVW_COMMON_TYPES_H_
