#include <gudhi/Bitmap_cubical_complex.h>
#include <gudhi/Persistent_cohomology.h>

#include <cstddef>

#include "peers.hpp"

namespace bench::peers {

std::size_t gudhi_events(const Grid& grid) {
  namespace cubical = Gudhi::cubical_complex;
  namespace cohomology = Gudhi::persistent_cohomology;
  using Complex = cubical::Bitmap_cubical_complex<cubical::Bitmap_cubical_complex_base<double>>;

  Complex complex(grid.sizes, grid.values);
  cohomology::Persistent_cohomology<Complex, cohomology::Field_Zp> persistence(complex);
  persistence.init_coefficients(2);
  persistence.compute_persistent_cohomology();
  // Each pair is a birth and a death, except that the first piece never dies.
  return 2 * persistence.get_persistent_pairs().size() - 1;
}

}  // namespace bench::peers
