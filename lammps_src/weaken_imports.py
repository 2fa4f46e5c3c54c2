"""Mark what the plugin takes from LAMMPS, MPI and OpenMP as weak, in the ELF file that is named.

Any LAMMPS can then open it, and styles/plugin.cpp says what does not fit. Otherwise the loader
stops at the first symbol that is missing, and prints only its mangled name. GNU ld has no option
for this.
"""

import re
import struct
import sys
from pathlib import Path

# Keep this the same as `is_from_host` in styles/plugin.cpp.
FROM_HOST = re.compile(rb".*(LAMMPS_NS|3fmt)|lammps_|P?MPI_|ompi_|GOMP_|omp_")
SECTION, SYMBOL = struct.Struct("=IIQQQQIIQQ"), struct.Struct("=IBBHQQ")
DYNAMIC_SYMBOLS, UNDEFINED, WEAK = 11, 0, 2

if __name__ == "__main__":
    file = Path(sys.argv[1])
    data = bytearray(file.read_bytes())
    first, count = struct.unpack_from("=Q12xH", data, 0x28)
    sections = [SECTION.unpack_from(data, first + k * SECTION.size) for k in range(count)]
    start, size, link = next(own[4:7] for own in sections if own[1] == DYNAMIC_SYMBOLS)
    for place in range(start, start + size, SYMBOL.size):
        name, info, _, section, *_ = SYMBOL.unpack_from(data, place)
        name += sections[link][4]
        if section == UNDEFINED and FROM_HOST.match(data[name : data.index(0, name)]):
            data[place + 4] = WEAK << 4 | info & 0xF
    file.write_bytes(data)
