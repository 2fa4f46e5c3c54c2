"""Released constants that nothing here uses. `_moved.py` leads their old names to them."""

import numpy as np

BYTE_ORDERS = {"ascii": "=", "binary_little_endian": "<", "binary_big_endian": ">"}
_PLY_NAMES = {"i1": "char", "u1": "uchar", "i2": "short", "u2": "ushort", "i4": "int"}
_PLY_NAMES |= {"u4": "uint", "i8": "int64", "u8": "uint64", "f4": "float", "f8": "double"}
TYPES = {name: code for code, own in _PLY_NAMES.items() for name in (own, np.dtype(code).name)}
STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
