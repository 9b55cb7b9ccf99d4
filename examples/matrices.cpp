// From vertex and edge matrices to V and F, as libigl has them.

#include <sinew/field/convolution_field.hpp>
#include <sinew/interop/tables.hpp>
#include <sinew/mesh/polygonize.hpp>

int main() {
  const Eigen::MatrixXf vertices{{0, 0, 0}, {8, 0, 0}, {4, 7, 0}};
  const Eigen::MatrixXi edges{{0, 1}, {1, 2}, {2, 0}};
  const auto field = sinew::make_field(sinew::make_skeleton(vertices, edges, {.radius = 0.5}));
  const sinew::Surface mesh = sinew::polygonize(field, 1.0);
  const Eigen::MatrixXf v = sinew::vertex_matrix<float>(mesh);
  const Eigen::MatrixXi f = sinew::face_matrix(mesh);
  return f.rows() == 2 * v.rows() ? 0 : 1;  // As on any torus.
}
