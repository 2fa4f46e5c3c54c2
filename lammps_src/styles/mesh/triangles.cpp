#include "styles/mesh/triangles.h"

#include "styles/base/ranks.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "update.h"

#include <algorithm>
#include <map>
#include <numeric>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int angles_per_atom = 12;

// The same triangle, from the corner with the least number.
mesh::Triangle canonical(mesh::Triangle corners) {
  std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  return corners;
}

std::vector<mesh::Triangle> gather(LAMMPS *lmp, int angle_type) {
  const Atom &atom = *lmp->atom;
  std::vector<mesh::Triangle> own;
  for (int i = 0; i < atom.nlocal; ++i)
    for (int k = 0; k < atom.num_angle[i]; ++k)
      if (atom.angle_type[i][k] == angle_type)
        own.push_back({atom.angle_atom1[i][k], atom.angle_atom2[i][k], atom.angle_atom3[i][k]});
  return gather_all(lmp->world, own);
}

constexpr tagint no_atom = -1;

// By atom ID, up to the highest of a corner.
std::vector<tagint> molecules_of(LAMMPS *lmp, const std::vector<mesh::Triangle> &triangles) {
  const Atom &atom = *lmp->atom;
  int highest = 0;
  for (const auto &[a, b, c] : triangles) highest = std::max({highest, a, b, c});
  std::vector<tagint> molecules(highest + 1, no_atom);
  for (int i = 0; i < atom.nlocal; ++i)
    if (atom.tag[i] <= highest) molecules[atom.tag[i]] = atom.molecule[i];
  MPI_Allreduce(MPI_IN_PLACE, molecules.data(), highest + 1, MPI_LMP_TAGINT, MPI_MAX, lmp->world);
  return molecules;
}

} // namespace

std::vector<std::vector<mesh::Triangle>> Triangles::surfaces_of(LAMMPS *lmp, int angle_type) {
  const std::vector<mesh::Triangle> triangles = gather(lmp, angle_type);
  const std::vector<tagint> molecules = molecules_of(lmp, triangles);
  std::vector<int> parent(molecules.size()); // union-find, whose roots are the least IDs
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int id) {
    while (parent[id] != id) id = parent[id] = parent[parent[id]];
    return id;
  };
  const auto join = [&](int a, int b) {
    const int first = root(a), second = root(b);
    parent[std::max(first, second)] = std::min(first, second);
  };
  std::map<tagint, int> member_of; // each molecule
  for (const mesh::Triangle &corners : triangles)
    for (const int id : corners) {
      if (molecules[id] == no_atom)
        lmp->error->all(FLERR, Error::NOLASTLINE,
                        "angle_style mesh: a triangle has atom {}, which does not exist. After "
                        "delete_atoms, its triangles go too only with the keywords 'bond yes'",
                        id);
      join(id, corners[0]);
      join(id, member_of.try_emplace(molecules[id], id).first->second);
    }
  std::map<int, std::vector<mesh::Triangle>> by_root;
  for (const mesh::Triangle &corners : triangles) by_root[root(corners[0])].push_back(corners);
  std::vector<std::vector<mesh::Triangle>> surfaces;
  surfaces.reserve(by_root.size());
  for (auto &[least, own] : by_root) surfaces.push_back(std::move(own));
  return surfaces;
}

Triangles::Triangles(LAMMPS *lmp, int angle_type, std::vector<mesh::Triangle> triangles)
    : angle_type(angle_type), lmp(lmp) {
  for (const mesh::Triangle &corners : triangles)
    ids.insert(ids.end(), corners.begin(), corners.end());
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  ids.shrink_to_fit();
  for (mesh::Triangle &corners : triangles) {
    for (int &corner : corners)
      corner = static_cast<int>(std::lower_bound(ids.begin(), ids.end(), corner) - ids.begin());
    corners = canonical(corners);
  }
  std::sort(triangles.begin(), triangles.end()); // the same order for any number of ranks
  try {
    surface = mesh::Surface(static_cast<int>(ids.size()), triangles);
  } catch (const mesh::NotASurface &fault) {
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "angle_style mesh: the angles of type {} are not a surface: {}, at atom {}",
                    angle_type, fault.what(), ids_of(fault.vertices));
  }
  stored_count = surface.triangle_count();
}

std::string Triangles::ids_of(const std::vector<int> &vertices) const {
  std::string text;
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    if (k > 0) text += k + 1 == vertices.size() ? " and " : ", ";
    text += std::to_string(ids[vertices[k]]);
  }
  return text;
}

void Triangles::make_editable(const std::string &command) {
  if (lmp->atom->angle_per_atom < angles_per_atom)
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "{} needs room for more triangles at each atom: add 'extra/angle/per/atom {}' "
                    "to read_data or create_box",
                    command, angles_per_atom);
  stored_revisions.assign(ids.size(), revision);
  for (int v = 0; v < surface.vertex_count(); ++v) store_at(v);
}

// A triangle is an angle of its least corner, which stands in the middle.
void Triangles::store_at(int v) {
  Atom &atom = *lmp->atom;
  const int i = atom.map(ids[v]);
  if (i < 0 || i >= atom.nlocal) return;
  int count = 0;
  const auto keep = [&](int type, tagint first, tagint last) {
    if (count == atom.angle_per_atom)
      lmp->error->one(FLERR, Error::NOLASTLINE,
                      "angle_style mesh: atom {} has over {} triangles at step {}. Raise "
                      "'extra/angle/per/atom' in read_data",
                      ids[v], count, lmp->update->ntimestep);
    atom.angle_type[i][count] = type;
    atom.angle_atom1[i][count] = first;
    atom.angle_atom2[i][count] = ids[v];
    atom.angle_atom3[i][count++] = last;
  };
  for (int k = 0; k < atom.num_angle[i]; ++k)
    if (atom.angle_type[i][k] != angle_type)
      keep(atom.angle_type[i][k], atom.angle_atom1[i][k], atom.angle_atom3[i][k]);
  surface.around(v, [&](int h) {
    if (v < surface.target(h) && v < surface.apex(h))
      keep(angle_type, ids[surface.apex(h)], ids[surface.target(h)]);
  });
  atom.num_angle[i] = count;
}

void Triangles::share_edits(std::vector<mesh::Edit> &edits) {
  int count = static_cast<int>(edits.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, lmp->world);
  if (count == 0) return;
  edits.resize(count);
  MPI_Bcast(edits.data(), count * static_cast<int>(sizeof(mesh::Edit)), MPI_BYTE, 0, lmp->world);
  if (lmp->comm->me != 0)
    for (const mesh::Edit &edit : edits) surface.apply(edit);
  ++revision;
  for (const mesh::Edit &edit : edits)
    for (const int v : edit.vertices) {
      if (stored_revisions[v] != revision) store_at(v);
      stored_revisions[v] = revision;
    }
  lmp->atom->nangles += surface.triangle_count() - stored_count;
  stored_count = surface.triangle_count();
  edits.clear();
}

} // namespace pyclathrin
