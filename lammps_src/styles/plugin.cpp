// The plugin's entry point. Until the host is checked, it may use only LAMMPS's C interface and its
// log: in another release the classes are laid out otherwise, and functions may be missing.
#include "kernels/cpu/isa.h"
#include "styles/base/registry.h"

#include "library.h"
#include "utils.h"

#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#endif

using namespace LAMMPS_NS;

std::vector<lammpsplugin_t> &pyclathrin::registered_styles() {
  static std::vector<lammpsplugin_t> styles;
  return styles;
}

namespace {

// "22 Jul 2025" for 20250722.
std::string release_of(int date) {
  constexpr std::string_view months = "JanFebMarAprMayJunJulAugSepOctNovDec";
  const std::size_t month = (date / 100 % 100 + 11) % 12;
  return std::to_string(date % 100) + ' ' + std::string(months.substr(3 * month, 3)) + ' ' +
         std::to_string(date / 10000);
}

// Keep this the same as FROM_HOST in weaken_imports.py.
[[maybe_unused]] bool is_from_host(std::string_view symbol) {
  for (const char *start : {"lammps_", "MPI_", "PMPI_", "ompi_", "GOMP_", "omp_"})
    if (symbol.rfind(start, 0) == 0) return true;
  return symbol.find("LAMMPS_NS") != std::string_view::npos ||
         symbol.find("3fmt") != std::string_view::npos;
}

// The loader lets weak symbols be missing, so look for each. Returns nullptr if all are there.
const char *missing_symbol([[maybe_unused]] void *handle) {
#if defined(__GLIBC__) && defined(__LP64__)
  link_map *self = nullptr;
  if (dlinfo(handle, RTLD_DI_LINKMAP, static_cast<void *>(&self)) != 0) return nullptr;
  // NOLINTBEGIN(performance-no-int-to-ptr): ELF holds addresses as numbers
  const auto table = [&](Elf64_Sxword tag) -> const void * {
    for (const Elf64_Dyn *entry = self->l_ld; entry->d_tag != DT_NULL; ++entry)
      if (const Elf64_Addr address = entry->d_un.d_ptr; entry->d_tag == tag)
        return reinterpret_cast<const void *>(address +
                                              (address < self->l_addr ? self->l_addr : 0));
    return nullptr;
  };
  // NOLINTEND(performance-no-int-to-ptr)
  const auto *symbols = static_cast<const Elf64_Sym *>(table(DT_SYMTAB));
  const auto *names = static_cast<const char *>(table(DT_STRTAB));
  // The second word of either hash table is a count of symbols that includes the undefined ones.
  const auto *hash = static_cast<const Elf64_Word *>(table(DT_GNU_HASH));
  if (!hash) hash = static_cast<const Elf64_Word *>(table(DT_HASH));
  for (Elf64_Word k = 1; hash && symbols && names && k < hash[1]; ++k) {
    const char *name = names + symbols[k].st_name;
    if (symbols[k].st_shndx == SHN_UNDEF && is_from_host(name) && !dlsym(RTLD_DEFAULT, name))
      return name;
  }
#endif
  return nullptr;
}

// Throws where the styles must not be used. Returns the name of the instruction set.
const char *check_host(void *host, void *handle) {
  const std::string built = "it was built for LAMMPS " LAMMPS_VERSION ", ";
  const std::string advice = ". Use the lmp that came with pyclathrin, or build the plugin for "
                             "this LAMMPS with LAMMPS_SOURCE_DIR set; see docs/installation.md";
  const int date = lammps_version(host); // a development version may count one day on
  const std::string release = release_of(date);
  if (release != LAMMPS_VERSION && release_of(date - 1) != LAMMPS_VERSION)
    throw std::runtime_error(built + "but this is LAMMPS " + release + advice);
  if (const char *symbol = missing_symbol(handle))
    throw std::runtime_error(built + "as this is, but with other packages, MPI or OpenMP (" +
                             symbol + " is missing)" + advice);
  return pyclathrin::isa_name(pyclathrin::active_isa());
}

} // namespace

extern "C" [[gnu::visibility("default")]] void lammpsplugin_init(void *host, void *handle,
                                                                 void *register_style) {
  auto *lmp = static_cast<LAMMPS *>(host);
  const auto log = [&](const std::string &line) {
    if (lammps_extract_setting(host, "world_rank") > 0) return;
    // The log is missing too if LAMMPS was compiled with another kind of string.
    void (*volatile to_log)(LAMMPS *, const std::string &) = utils::logmesg;
    if (const auto function = to_log) function(lmp, line + "\n");
    else std::puts(line.c_str());
  };
  try {
    log(std::string("pyclathrin " PYCLATHRIN_VERSION " kernels: ") + check_host(host, handle));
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
