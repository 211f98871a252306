"""The one way that a zip is opened and its files are read."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import InputError

ZIP = b"PK\x03\x04"
BLOCK_BYTES = 1 << 16


def open_zip(source: Path | bytes) -> zipfile.ZipFile | None:
    """Open a zip from its path or its content. Return None if it is no zip, or is damaged."""
    try:
        return zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return None


def unpacked_size(members: Iterable[zipfile.ZipInfo]) -> int:
    return sum(member.file_size for member in members)


def member_blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, what: str) -> Iterator[bytes]:
    """Read a file of the zip block by block. An error calls the file `what`."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods all at once, whatever size the header states.
        raise InputError(f"{what} is packed with a method such as bzip2. Make an ordinary zip.")
    try:
        with archive.open(member) as file:
            while block := file.read(BLOCK_BYTES):
                yield block
    except Exception:  # Damage can show in zipfile, zlib or the system.
        raise InputError(f"{what} is damaged or has a password.") from None
