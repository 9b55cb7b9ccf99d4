// Fairs a cube, whose solver uses Eigen's dynamic matrices, in a file that uses them too.

#include <Eigen/Cholesky>

#include <sinew/fairing/fair.hpp>

int main() {
  const Eigen::MatrixXd twice = 2 * Eigen::MatrixXd::Identity(70, 70);
  const Eigen::MatrixXd product = twice * twice.transpose();
  const Eigen::VectorXd quarters = product.llt().solve(Eigen::VectorXd::Ones(70));

  sinew::PolygonMesh cube;
  cube.vertices = {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0},
                   {0, 0, 1}, {2, 0, 1}, {2, 1, 1}, {0, 1, 1}};
  cube.faces = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  const sinew::Fairing faired = sinew::fair(cube, {.refinements = 1, .iterations = 1});
  return quarters[69] == 0.25 && faired.after < faired.before ? 0 : 1;
}
