"""Files that may be compressed, read as streams. The name's ending says how."""

import bz2
import gzip
import lzma
import zlib
from collections.abc import Callable, Iterator
from io import BufferedIOBase
from pathlib import Path

from pyclathrin.core.errors import InputError

UNPACKERS: dict[str, Callable[[Path, str], BufferedIOBase]] = {
    ".gz": gzip.GzipFile,
    ".bz2": bz2.BZ2File,  # type: ignore[dict-item]
    ".xz": lzma.LZMAFile,
    ".lzma": lzma.LZMAFile,
}
_CHUNK_BYTES = 2**16


def open_bytes(path: Path) -> BufferedIOBase:
    """Open a file to read its unpacked bytes."""
    return UNPACKERS[path.suffix](path, "rb") if path.suffix in UNPACKERS else path.open("rb")


def chunks(path: Path) -> Iterator[bytes]:
    """Yield a file's unpacked bytes in small pieces, as far as they have been written."""
    try:
        with open_bytes(path) as stream:
            while chunk := stream.read1(_CHUNK_BYTES):
                yield chunk
    except EOFError:  # its writer is still at work, or was killed
        return
    except (OSError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {cause}.") from None


def head(path: Path, size: int) -> bytes:
    """Return the first `size` unpacked bytes of a file, or all if it has fewer."""
    data = b""
    for chunk in chunks(path):
        if len(data := data + chunk) >= size:
            break
    return data[:size]
