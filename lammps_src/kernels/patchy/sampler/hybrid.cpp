#include "kernels/patchy/sampler/hybrid.h"

#include "kernels/oriented/integrator.h"

namespace pyclathrin::patchy {
namespace {

constexpr double bead_inertia = 0.4; // a bead's mass is 1

Pose pose_in(const std::vector<double> &position, const std::vector<double> &quaternion, long k) {
  return {load3(&position[3 * k]), load4(&quaternion[4 * k])};
}

void store_in(std::vector<double> &position, std::vector<double> &quaternion, long k,
              const Pose &pose) {
  store3(&position[3 * k], pose.position);
  store4(&quaternion[4 * k], pose.turn);
}

} // namespace

double Hybrid::longest_step(const Molecules &all, double epsilon) const {
  double stiffness = 60 * epsilon;
  for (const BondCoefficients &c : all.bonds)
    if (!rigid) stiffness = std::max({stiffness, c.k, c.bend});
  return 1 / std::sqrt(stiffness);
}

void Hybrid::start(Chain &chain) {
  const Molecules &all = chain.molecules;
  const long bodies = rigid ? all.count() : all.bead_count();
  for (auto *table : {&position, &velocity, &angular_momentum, &force, &torque})
    table->resize(3 * bodies);
  quaternion.resize(4 * bodies);
  inverse_mass.assign(bodies, 1);
  inverse_inertia.assign(bodies, 1 / bead_inertia);
  before = all.poses();
  in_body.resize(rigid ? all.bead_count() : 0);
  for (int body = 0; body < bodies; ++body) {
    const Pose pose = rigid ? Pose{all.centre(body), {1, {}}} : all[body];
    store_in(position, quaternion, body, pose);
    if (rigid) {
      const auto [begin, end] = all.ranges[body];
      double inertia = 0;
      for (int bead = begin; bead < end; ++bead) {
        in_body[bead] = inverse(pose) * all[bead];
        inertia += bead_inertia + 2. / 3 * dot(in_body[bead].position, in_body[bead].position);
      }
      inverse_mass[body] = 1.0 / (end - begin);
      inverse_inertia[body] = 1 / inertia;
    }
    const double kt = chain.rng.thermal_energy;
    store3(&velocity[3L * body], std::sqrt(kt * inverse_mass[body]) * chain.rng.normals());
    store3(&angular_momentum[3L * body],
           std::sqrt(kt / inverse_inertia[body]) * chain.rng.normals());
  }
  pin(all, velocity, angular_momentum);
  bonds.reset(static_cast<int>(all.bonds.size()));
  for (int bead = 0; bead < all.bead_count() && !rigid; ++bead)
    if (const Bead &own = all.beads[bead]; own.parent >= 0) bonds.add(own.bond, own.parent, bead);
  bead_position.resize(3L * all.bead_count());
  bead_quaternion.resize(4L * all.bead_count());
  list.clear();
}

void Hybrid::place_beads(const Molecules &all) {
  if (!rigid) {
    std::copy(position.begin(), position.end(), bead_position.begin());
    std::copy(quaternion.begin(), quaternion.end(), bead_quaternion.begin());
    return;
  }
  for (int body = 0; body < all.count(); ++body) {
    const Pose outer = pose_in(position, quaternion, body);
    for (int bead = all.ranges[body].begin; bead < all.ranges[body].end; ++bead)
      store_in(bead_position, bead_quaternion, bead,
               {outer.position + rotate(outer.turn, in_body[bead].position),
                outer.turn * in_body[bead].turn});
  }
}

bool Hybrid::find_forces(const Molecules &all) {
  place_beads(all);
  if (!list.update(all, bead_position.data())) return false;
  const auto &images = list.images;
  const long count = all.bead_count(), total = count + static_cast<long>(images.size());
  bead_position.resize(3 * total);
  bead_quaternion.resize(4 * total);
  for (long k = count; k < total; ++k) {
    const Pose pose = pose_in(bead_position, bead_quaternion, images[k - count].bead);
    store_in(bead_position, bead_quaternion, k,
             {pose.position + images[k - count].shift, pose.turn});
  }
  bead_force.assign(3 * total, 0);
  bead_torque.assign(3 * total, 0);
  const Particles particles{bead_position.data(), bead_quaternion.data(), bead_force.data(),
                            bead_torque.data(), static_cast<int>(total)};
  // Any forces that depend on the poses alone keep the move exact, so single precision will do.
  dispatch([&](auto isa) {
    const int types = all.type_count();
    list.pairs.apply(
        [&](int batch, const PairTask &task) {
          return patch_pairs<isa>(all.law(batch / types, batch % types).c, task);
        },
        particles, Precision::mixed, 1);
    bonds.apply([&](int batch,
                    const PairTask &task) { return oriented_bonds<isa>(all.bonds[batch], task); },
                particles, Precision::mixed, 1);
  });
  for (long k = count; k < total; ++k) {
    add3(&bead_force[3L * images[k - count].bead], load3(&bead_force[3 * k]));
    add3(&bead_torque[3L * images[k - count].bead], load3(&bead_torque[3 * k]));
  }
  if (!rigid) {
    std::copy_n(bead_force.begin(), force.size(), force.begin());
    std::copy_n(bead_torque.begin(), torque.size(), torque.begin());
    return true;
  }
  std::fill(force.begin(), force.end(), 0);
  std::fill(torque.begin(), torque.end(), 0);
  for (long bead = 0; bead < count; ++bead) {
    const long body = all.beads[bead].molecule;
    const Vec3<double> arm = load3(&bead_position[3 * bead]) - load3(&position[3 * body]);
    const Vec3<double> on_bead = load3(&bead_force[3 * bead]);
    add3(&force[3 * body], on_bead);
    add3(&torque[3 * body], load3(&bead_torque[3 * bead]) + cross(arm, on_bead));
  }
  return true;
}

// A molecule that moves as one body stays put if any of its beads is pinned.
void Hybrid::pin(const Molecules &all, std::vector<double> &along,
                 std::vector<double> &about) const {
  if (all.freedoms.empty()) return;
  constexpr Freedom held{{}, {}, {}, false};
  for (long body = 0; body < static_cast<long>(inverse_mass.size()); ++body) {
    if (rigid && !all.has_pin(all.ranges[body])) continue;
    const Freedom &freedom = rigid ? held : all.freedoms[body];
    store3(&along[3 * body], freedom(load3(&along[3 * body])));
    if (!freedom.turns) store3(&about[3 * body], {});
  }
}

double Hybrid::kinetic_energy() const {
  double twice = 0;
  for (std::size_t body = 0; body < inverse_mass.size(); ++body) {
    const Vec3<double> v = load3(&velocity[3 * body]), spin = load3(&angular_momentum[3 * body]);
    twice += dot(v, v) / inverse_mass[body] + dot(spin, spin) * inverse_inertia[body];
  }
  return twice / 2;
}

bool Hybrid::attempt(Chain &chain, double time_step, int steps) {
  Molecules &all = chain.molecules;
  start(chain);
  const oriented::Spheres bodies{position.data(),
                                 velocity.data(),
                                 force.data(),
                                 angular_momentum.data(),
                                 torque.data(),
                                 quaternion.data(),
                                 inverse_mass.data(),
                                 inverse_inertia.data(),
                                 nullptr,
                                 true};
  const Range every{0, static_cast<int>(inverse_mass.size())};
  const oriented::Step step{time_step, 1};
  const double others_before = kinetic_energy() + all.total_elastic_energy();
  if (!find_forces(all)) return false;
  pin(all, force, torque);
  for (int k = 0; k < steps; ++k) {
    const int runaways = dispatch(
        [&](auto isa) { return oriented::kick_and_drift<isa>(bodies, every, step, nullptr); });
    if (runaways > 0 || !find_forces(all)) return false;
    pin(all, force, torque);
    dispatch([&](auto isa) { oriented::half_kick<isa>(bodies, every, step); });
  }
  for (int bead = 0; bead < all.bead_count(); ++bead)
    all.place(bead,
              {load3(&bead_position[3L * bead]), renormalised(load4(&bead_quaternion[4L * bead]))});
  const double others = kinetic_energy() + all.total_elastic_energy();
  if (chain.accept(all.total_contact_energy() - chain.contact_energy, others - others_before))
    return true;
  all.place({0, all.bead_count()}, before.data());
  return false;
}

} // namespace pyclathrin::patchy
