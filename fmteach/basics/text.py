"""The one way that text comes in from a file, and the one way that any file goes out."""

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import FileExists, InputError, suggestion

PathLike = str | os.PathLike[str]
MAX_BYTES = 50_000_000
MOST_COMPRESSION = 1032  # No gzip file expands more.
GZIP = b"\x1f\x8b"
DAMAGED_GZIP = "this gzip file is damaged or cut short. Copy it again."
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


@contextmanager
def _opened(path: Path) -> Iterator[io.BufferedReader]:
    """Open a file for reading. Turn each failure into an `InputError`."""
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        near = suggestion(path.name, (other.name for other in path.parent.glob("*")))
        raise InputError(f"there is no such file.{near if '?' in near else ''}", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {_cause(error, path)}.", path) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("this is not a name that a file can have.", repr(str(path))) from None


def read_bytes(path: PathLike, limit: int = MAX_BYTES) -> bytes:
    """The content of a file, unpacked if it is gzipped, of at most `limit` bytes."""
    path = Path(path)
    with _opened(path) as file:
        size = os.fstat(file.fileno()).st_size  # A pipe has none.
        content = b"" if size > limit else file.read(size or limit + 1)
    if max(size, len(content)) > limit:
        raise InputError(f"the file is larger than the limit of {limit:,} bytes.", path)
    return _gunzip(content, limit, path) if content.startswith(GZIP) else content


def _cause(error: OSError, path: Path) -> str:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where permission is denied.)
        return "it is a folder, not a file"
    if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113
        return "it is locked, or not yours to use. If it is open in Excel, close it and try again"
    return str(error.strerror or error)


def _gunzip(packed: bytes, limit: int, source: object) -> bytes:
    import gzip
    import zlib

    stated = int.from_bytes(packed[-4:], "little")
    if limit < stated < MOST_COMPRESSION * len(packed):
        cause = f"the file expands past the limit of {limit:,} bytes, or it is damaged."
        raise InputError(cause, source)
    try:
        # The stated size can be too low, so first unpack without keeping anything.
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
            size = 0
            while size <= limit and (block := file.read(1 << 20)):
                size += len(block)
            if size > limit:
                raise InputError(f"the file expands past the limit of {limit:,} bytes.", source)
            file.seek(0)
            return file.read()
    except (OSError, EOFError, zlib.error):
        raise InputError(DAMAGED_GZIP, source) from None


def encoding_of(content: bytes) -> str:
    """The Unicode encoding that a byte-order mark, or a pattern of zero bytes, shows."""
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if abs(even - odd) > len(content[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(content: bytes, source: object) -> str:
    """`content` as text with plain newlines."""
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        cause = "this is not UTF-8 or UTF-16 text. Save the file again with the encoding UTF-8."
        raise InputError(cause, source, line) from None
    # DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_text(path: PathLike, limit: int = MAX_BYTES) -> str:
    return decode(read_bytes(path, limit), path)


def read_lines(path: PathLike) -> Iterator[str]:
    """Yield the lines of a file of any size, with their ends. Replace bytes that are not text."""
    import gzip
    import zlib

    with _opened(Path(path)) as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek().startswith(GZIP) else file
        try:
            with io.TextIOWrapper(stream, encoding_of(stream.peek(2000)), "replace") as text:
                while line := text.readline(MAX_BYTES):
                    if len(line) == MAX_BYTES:
                        raise InputError(f"a line has more than {MAX_BYTES:,} letters.", path)
                    yield line
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise InputError(DAMAGED_GZIP, path) from None


@contextmanager
def replacing(path: PathLike, overwrite: bool = True) -> Iterator[Path]:
    """Yield a temporary path. It replaces `path` if the block succeeds, and is removed if not."""
    target = Path(os.path.realpath(path))
    exists = target.exists()
    if exists and not target.is_file():
        kind = "a folder, not a file" if target.is_dir() else "not an ordinary file"
        raise InputError(f"cannot be written: it is {kind}.", path)
    if exists and not overwrite:
        cause = "the file exists. Choose another name, or replace it with overwrite=True (--force)."
        raise FileExists(cause, path)
    scratch = target.with_name(f".{os.urandom(6).hex()}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {_cause(error, target)}.", path) from None
    finally:
        if scratch.exists():
            scratch.unlink()


def write_file(path: PathLike, content: str | bytes, overwrite: bool = True) -> None:
    """Write all of `content`, as UTF-8 if it is text, or leave `path` as it was."""
    data = content.encode() if isinstance(content, str) else content
    if not overwrite and Path(path).is_file() and Path(path).read_bytes() == data:
        return
    with replacing(path, overwrite) as scratch:
        scratch.write_bytes(data)
