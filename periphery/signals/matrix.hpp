#pragma once

#include <cstddef>
#include <vector>

namespace s305 {

// By rows. Plants have a few states only, and results must be the same on every host.
using Matrix = std::vector<std::vector<double>>;

// An unstable plant stops here, so that no product overflows and no result is NaN.
inline constexpr double largest_entry = 1e150;

Matrix zeros(std::size_t rows, std::size_t columns);
Matrix identity(std::size_t size);
Matrix product(const Matrix& left, const Matrix& right);
std::vector<double> product(const Matrix& matrix, const std::vector<double>& column);
Matrix exponential(Matrix matrix);

}  // namespace s305
