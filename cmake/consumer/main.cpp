#include <sinew/core/geometry.hpp>
#include <sinew/core/version.hpp>

int main() {
  const sinew::Ball ball{.radius = 1};
  return ball.contains(sinew::Vector3::Zero()) && !sinew::version.empty() ? 0 : 1;
}
