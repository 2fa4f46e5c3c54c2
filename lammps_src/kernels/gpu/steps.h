// The two programs that a grid runs: a stretch of time steps, and the tally of its last one.
#pragma once

#include "kernels/gpu/cell_lists.h"
#include "kernels/gpu/forces.h"

namespace pyclathrin::gpu {

// One particle's column of the state.
struct Column {
  double *top;
  long stride;

  PYCLATHRIN_INLINE double &operator[](int row) const { return top[row * stride]; }
  PYCLATHRIN_INLINE Vec3<double> vector(int row) const {
    return {(*this)[row], (*this)[row + 1], (*this)[row + 2]};
  }
  PYCLATHRIN_INLINE void set(int row, const Vec3<double> &value) const {
    (*this)[row] = value.x;
    (*this)[row + 1] = value.y;
    (*this)[row + 2] = value.z;
  }
};

// The numbers of normal_pair in kernels/cpu/simd_random.h, to rounding.
PYCLATHRIN_INLINE SineCosine<float> normal_pair(std::uint32_t radial, std::uint32_t angular) {
  const float exponential = -log(0x1p-31F * (static_cast<float>(radial >> 1) + 0.5F));
  const float radius = sqrt(max(2 * exponential, 0.0F));
  const auto half =
      sine_cosine(static_cast<float>(pi * 0x1p-32) * static_cast<float>(static_cast<int>(angular)));
  return {radius * 2 * half.sine * half.cosine,
          radius * (half.cosine * half.cosine - half.sine * half.sine)};
}

struct Momenta {
  Vec3<double> velocity, angular;
};

template <class Grid>
PYCLATHRIN_INLINE Momenta thermal_noise(const Frame<Grid> &frame, const Constants &own) {
  const auto id = static_cast<std::uint32_t>(own.id);
  const auto first = random_words(frame.stretch.key, frame.step(), id, 0);
  const auto second = random_words(frame.stretch.key, frame.step(), id, 1);
  const auto a = normal_pair(first.word[0], first.word[1]);
  const auto b = normal_pair(first.word[2], first.word[3]);
  const auto c = normal_pair(second.word[0], second.word[1]);
  const float amplitude = frame.moment().noise;
  const auto inverse_inertia = static_cast<float>(own.inverse_inertia);
  const float speed = amplitude * sqrt(static_cast<float>(own.inverse_mass));
  const float spin = inverse_inertia > 0 ? amplitude / sqrt(inverse_inertia) : 0;
  return {widened(speed * Vec3<float>{a.sine, a.cosine, b.sine}),
          widened(spin * Vec3<float>{b.cosine, c.sine, c.cosine})};
}

PYCLATHRIN_INLINE Place place_of(const Box &box, const Vec3<double> &position, int type) {
  const Vec3<double> scaled = times(position - box.origin, box.per_length);
  // A particle that has run away is reported by its speed; here it must only not overflow.
  const auto wrapped = [](double x) {
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(x * x < 0x1p124 ? x : 0));
  };
  return {wrapped(scaled.x), wrapped(scaled.y), wrapped(scaled.z), type};
}

// Takes particle `i` into the step of `frame`, up to the forces.
template <class Grid>
PYCLATHRIN_INLINE void kick_and_drift(const Frame<Grid> &frame, int i, const Momenta &momenta,
                                      const Wrench &wrench) {
  const Arrays &a = frame.arrays;
  const Stretch &s = frame.stretch;
  const Column state{a.state + i, a.count};
  const Constants own = a.constants[i];
  const Place anchor = a.anchors[i];
  const Vec3<double> start = state.vector(position_row);
  const Quaternion<double> q{state[quaternion_row], state.vector(quaternion_row + 1)};
  const Momenta noise = thermal_noise(frame, own);
  const double loss = frame.moment().loss;

  const auto moved = oriented::translation(momenta.velocity, wrench.force, own.inverse_mass, s.step,
                                           loss, noise.velocity);
  const auto turned =
      s.spin ? oriented::rotation<true>(momenta.angular, wrench.torque, q, own.inverse_inertia,
                                        s.step, loss, noise.angular)
             : oriented::rotation<false>(momenta.angular, wrench.torque, q, own.inverse_inertia,
                                         s.step, loss, noise.angular);
  if (moved.runs_away || turned.runs_away) frame.fail(Fault::runaway, i);
  state.set(position_row, start + moved.shift);
  state.set(velocity_row, moved.velocity);
  state.set(momentum_row, turned.angular_momentum);
  state[quaternion_row] = turned.quaternion.w;
  state.set(quaternion_row + 1, turned.quaternion.v);

  const Place place = place_of(a.box, start + moved.shift, own.type);
  const Vec3<double> u = director(turned.quaternion);
  frame.places()[i] = place;
  frame.headings()[i] = {
      {static_cast<float>(u.x), static_cast<float>(u.y), static_cast<float>(u.z)}, 0};
  const Vec3<float> strayed = frame.separation(place, anchor);
  if (dot(strayed, strayed) > 0.25F * a.skin * a.skin) a.status->stale_at = frame.step();
}

// Ends the step of `frame` with half a kick. The next one starts at once, while all is in
// registers.
template <class Grid>
PYCLATHRIN_INLINE void finish_step(const Frame<Grid> &frame, int i, const Wrench &wrench) {
  const Arrays &a = frame.arrays;
  const Stretch &s = frame.stretch;
  const Column state{a.state + i, a.count};
  const Constants own = a.constants[i];
  const double kick = 0.5 * s.step.dt * s.step.force_unit;
  const Momenta momenta{state.vector(velocity_row) + (kick * own.inverse_mass) * wrench.force,
                        state.vector(momentum_row) +
                            (kick * oriented::one_if_positive(own.inverse_inertia)) *
                                wrench.torque};
  if (frame.turn + 1 < s.steps)
    return kick_and_drift(Frame<Grid>{a, s, frame.turn + 1}, i, momenta, wrench);
  state.set(velocity_row, momenta.velocity);
  state.set(momentum_row, momenta.angular);
  state.set(force_row, wrench.force);
  state.set(torque_row, wrench.torque);
}

template <class Grid> PYCLATHRIN_INLINE void take_steps(const Arrays &a, const Stretch &stretch) {
  Grid::each(a.count, [&](int i) {
    const Column state{a.state + i, a.count};
    kick_and_drift(Frame<Grid>{a, stretch, 0}, i,
                   {state.vector(velocity_row), state.vector(momentum_row)},
                   {state.vector(force_row), state.vector(torque_row)});
  });
  for (int turn = 0; turn < stretch.steps; ++turn) {
    const Frame<Grid> frame{a, stretch, turn};
    Grid::wait();
    if (frame.has_failed_before()) return;
    if (a.status->stale_at == frame.step()) build_lists(frame);
    Grid::each_team(
        a, [&](int i, int slot) { return density_of(frame, i, slot); },
        [&](int i, Density density) { saturate(frame, i, density); });
    Grid::wait();
    NoTally none;
    Grid::each_team(
        a, [&](int i, int slot) { return Forces(frame, i, none).of(slot); },
        [&](int i, const Wrench &wrench) { finish_step(frame, i, wrench); });
  }
}

template <class Grid>
PYCLATHRIN_INLINE void tally_last_step(const Arrays &a, const Stretch &stretch) {
  const Frame<Grid> frame{a, stretch, stretch.steps - 1};
  const long slots = a.slots();
  Grid::each(a.slots(), [&](int slot) {
    const int i = slot / a.team;
    Tally tally{};
    Forces(frame, i, tally).of(slot);
    if (slot % a.team == 0)
      tally.sums[attraction_term] =
          stretch.beads[frame.moment().beads + a.constants[i].type].epsilon *
          meshless::attraction_energy(a.densities[i]);
    PYCLATHRIN_UNROLL
    for (int term = 0; term < term_count; ++term) a.shares[term * slots + slot] = tally.sums[term];
  });
  Grid::wait();
  Grid::each(term_count * partial_sums, [&](int k) {
    const double *const shares = a.shares + k / partial_sums * slots;
    double sum = 0;
    for (int slot = k % partial_sums; slot < slots; slot += partial_sums) sum += shares[slot];
    a.partial[k] = sum;
  });
}

} // namespace pyclathrin::gpu
