// What most units start with, for `configure` to have parsed once. Each builds without it.

#include <Eigen/Core>
#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <variant>
#include <vector>
