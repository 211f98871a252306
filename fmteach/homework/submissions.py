"""Listing the files in a folder or zip of submissions, or one table. None is changed or run."""

import os
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..basics.archive import BLOCK_BYTES, member_blocks, open_zip, unpacked_size
from ..basics.errors import InputError
from ..basics.text import PathLike, read_bytes
from ..marking.sheet import MAX_SHEET_BYTES, Submission, is_system_file, parse_sheet

MAX_ARCHIVE_BYTES = 2_000_000_000
MAX_FILES = 100_000
TABLE_TYPES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
Blocks = Callable[[], Iterator[bytes]]


@contextmanager
def open_submissions(path: PathLike) -> Iterator[list[Submission]]:
    """List the files in order of their names, without those that an operating system made."""
    root = Path(path)
    if root.is_dir():
        paths = (Path(top, name) for top, _, names in os.walk(root) for name in names)
        yield _listed(((p.relative_to(root).as_posix(), partial(_read, p)) for p in paths), path)
        return
    if not root.is_file():
        raise InputError("there is no such folder or file.", path)
    if root.suffix.lower() in TABLE_TYPES:
        content = read_bytes(path, MAX_SHEET_BYTES)
        parse_sheet(content, path)  # Refuse another kind of table, or everyone would be missing.
        yield [Submission(root.name, partial(iter, [content]))]
        return
    if root.stat().st_size > MAX_ARCHIVE_BYTES:
        raise InputError(f"the zip is larger than the limit of {MAX_ARCHIVE_BYTES:,} bytes.", path)
    if not (archive := open_zip(root)):
        raise InputError("this is not a folder, a zip file or a table, or it is damaged.", path)
    with archive:
        parts = [part for part in archive.infolist() if not part.is_dir()]
        if unpacked_size(parts) > MAX_ARCHIVE_BYTES:
            cause = f"the zip unpacks to more than the limit of {MAX_ARCHIVE_BYTES:,} bytes."
            raise InputError(cause, path)
        yield _listed(((part.filename, partial(_unzip, archive, part)) for part in parts), path)


def _listed(files: Iterator[tuple[str, Blocks]], source: PathLike) -> list[Submission]:
    listed = []
    for count, (name, blocks) in enumerate(files):
        if count == MAX_FILES:
            raise InputError(f"there are more than the limit of {MAX_FILES:,} files.", source)
        name = name.replace("\\", "/").encode(errors="replace").decode()
        if not is_system_file(name):
            listed.append(Submission(name, blocks))
    return sorted(listed, key=lambda file: file.name)


def _read(path: Path) -> Iterator[bytes]:
    if path.is_symlink() or not path.is_file():  # A link could point at a key.
        raise InputError("this is a link or a device, not an ordinary file.")
    try:
        with path.open("rb") as file:
            yield from iter(partial(file.read, BLOCK_BYTES), b"")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.") from None


def _unzip(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    # Other kinds of compression unpack a whole block at once, with no limit on its size.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip packs this in an unusual way. Unpack it, and mark the folder.")
    return member_blocks(archive, part, "this part of the zip")
