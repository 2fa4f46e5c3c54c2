// The plugin's entry point.
#include "kernels/cpu/isa.h"
#include "styles/base/registry.h"

#include "comm.h"
#include "utils.h"

#include <stdexcept>
#include <string>

using namespace LAMMPS_NS;

std::vector<lammpsplugin_t> &pyclathrin::registered_styles() {
  static std::vector<lammpsplugin_t> styles;
  return styles;
}

namespace {

// Throws where the styles must not be used. Returns the name of the instruction set.
const char *check_host(const LAMMPS &lmp) {
  if (std::string(lmp.version) != LAMMPS_VERSION)
    throw std::runtime_error(
        std::string("it was built for LAMMPS " LAMMPS_VERSION ", but this is ") + lmp.version +
        ". Rebuild it with LAMMPS_SOURCE_DIR set");
  return pyclathrin::isa_name(pyclathrin::active_isa());
}

} // namespace

extern "C" [[gnu::visibility("default")]] void lammpsplugin_init(void *host, void *handle,
                                                                 void *register_style) {
  auto *lmp = static_cast<LAMMPS *>(host);
  const auto log = [&](const std::string &line) {
    if (lmp->comm->me == 0) utils::logmesg(lmp, line + "\n");
  };
  try {
    log(std::string("pyclathrin " PYCLATHRIN_VERSION " kernels: ") + check_host(*lmp));
  } catch (const std::runtime_error &reason) {
    log(std::string("WARNING: the pyclathrin plugin was not loaded: ") + reason.what());
    return;
  }
  for (lammpsplugin_t record : pyclathrin::registered_styles()) {
    record.version = LAMMPS_VERSION;
    record.info = record.name;
    record.author = "pyclathrin";
    record.handle = handle;
    reinterpret_cast<lammpsplugin_regfunc>(register_style)(&record, lmp);
  }
}
