#include "kernels/mesh/touched_patch.h"

#include "kernels/mesh/contact_passes.h"

namespace pyclathrin::mesh {

void TouchedPatch::clear(const Surface &surface) {
  site_indices.assign(surface.vertex_count(), none);
  face_indices.assign(surface.triangle_count(), none);
  sites.clear();
  triangles.clear();
  fans.clear();
  for (std::vector<int> &column : corners) column.clear();
}

int TouchedPatch::add(const Placement &placement, int vertex) {
  placement.surface.around(vertex, [&](int h) {
    const int triangle = Surface::triangle_of(h);
    if (face_indices[triangle] == none) {
      face_indices[triangle] = static_cast<int>(triangles.size());
      triangles.push_back(triangle);
      for (int k = 0; k < 3; ++k)
        corners[k].push_back(placement.atom_of(placement.surface.origin(4 * triangle + k)));
    }
    fans.push_back(face_indices[triangle]);
  });
  sites.push_back({vertex, static_cast<int>(fans.size()), 0, 0});
  return site_indices[vertex] = static_cast<int>(sites.size()) - 1;
}

void TouchedPatch::weigh(const Placement &placement) {
  const std::size_t count = triangles.size(), padded = count + column_padding;
  tensions.assign(count, 0);
  if (count == 0) return;
  twice_areas.resize(padded);
  FaceColumns columns{{}, twice_areas.data(), {}};
  for (int k = 0; k < 3; ++k) {
    corners[k].resize(padded, corners[k].front());
    columns.atoms[k] = corners[k].data();
    for (int corner = 0; corner < 2; ++corner) {
      gradients[corner][k].resize(padded);
      columns.gradient[corner][k] = gradients[corner][k].data();
    }
  }
  dispatch([&](auto isa) {
    measure_faces<isa>(columns, static_cast<int>(count), placement.x, placement.period);
  });
  for (std::vector<int> &column : corners) column.resize(count);
  int begin = 0;
  for (Site &site : sites) {
    const double share = 1.0 / (site.fan_end - begin);
    double twice_area = 0;
    for (int k = begin; k < site.fan_end; ++k) {
      twice_area += twice_areas[fans[k]];
      tensions[fans[k]] += share * site.exposure;
    }
    site.mean_area = share / 2 * twice_area;
    begin = site.fan_end;
  }
}

void TouchedPatch::pull(double *forces) const {
  for (std::size_t face = 0; face < triangles.size(); ++face) {
    const auto at = [&](int corner) {
      const auto &[x, y, z] = gradients[corner];
      return (-tensions[face] / 2) * Vec3<double>{x[face], y[face], z[face]};
    };
    const Vec3<double> first = at(0), second = at(1);
    add3(forces + 3L * corners[0][face], first);
    add3(forces + 3L * corners[1][face], second);
    add3(forces + 3L * corners[2][face], -(first + second));
  }
}

std::size_t TouchedPatch::bytes() const {
  return sites.capacity() * sizeof(Site) +
         triangles.capacity() * (4 * sizeof(int) + 8 * sizeof(double)) +
         (site_indices.capacity() + face_indices.capacity() + fans.capacity()) * sizeof(int);
}

} // namespace pyclathrin::mesh
