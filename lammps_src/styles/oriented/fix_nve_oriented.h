// fix nve/oriented, and the base of fix langevin/oriented
#pragma once

#include "kernels/oriented/integrator.h"
#include "styles/base/orientations.h"

#include "fix.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pyclathrin {

class FixNveOriented : public LAMMPS_NS::Fix {
public:
  FixNveOriented(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);

  int setmask() override;
  void init() override;
  void setup_post_neighbor() override;
  void post_neighbor() override;
  void initial_integrate(int vflag) override;
  void final_integrate() override;

  oriented::Spheres spheres(double *quaternions) const;
  oriented::Step step() const;
  // That of the present step, if it has one.
  virtual std::optional<oriented::Bath> bath() { return std::nullopt; }
  // The variables that give the bath's temperature and friction; empty where a number does.
  virtual std::vector<std::string> bath_variables() const { return {}; }

protected:
  std::string command() const { return std::string("fix ") + style; }
  void kick_and_drift(const oriented::Bath *bath);
  // The same step with the bath's part, which takes `all` at the middle, left to the caller.
  void kick_and_drift_around(const std::function<void(const oriented::Spheres &all)> &middle);
  // Calls `work` on each thread's share of `span`.
  void on_threads(const std::function<void(Range)> &work) const;

  bool rotate = true;

private:
  void check_other_integrators();
  void report_runaway() const;

  Orientations orientations;
  int steered = 0; // the groups whose paths `fix move` sets
  Range span{};    // from the first owned atom of the group to its last
  std::vector<double> inverse_mass, inverse_inertia; // of owned atoms; zero outside the group
};

} // namespace pyclathrin
