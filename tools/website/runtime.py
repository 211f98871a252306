"""The part of a local Pyodide that the site needs, so that it makes no outside request."""

import hashlib
import json
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION
from packaging.utils import canonicalize_name

from fmteach import InputError

from .wheels import FROM_PYODIDE, download, download_uncompiled

LOCK = "pyodide-lock.json"
CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
WORKS_UNCOMPILED = ("markupsafe",)
ADVICE = f"Give release {PYODIDE_VERSION}, as pyodide-{PYODIDE_VERSION}.tar.bz2 or unpacked."
Packages = dict[str, dict[str, Any]]  # The entries of the lock file.


def copy_runtime(given: Path, folder: Path, imports: set[str]) -> list[str]:
    """Copy Pyodide with the packages for fmteach and for `imports`. Return those to load at once.

    A core release lists packages that it does not hold. The pure ones then come from pip.
    """
    with tempfile.TemporaryDirectory() as scratch:
        release = _unpacked(given, Path(scratch))
        lock = _read_lock(release, given)
        _warn_of_other_version(release, given)
        listed: Packages = {canonicalize_name(n): entry for n, entry in lock["packages"].items()}
        imported = [name for name, entry in listed.items() if imports & set(entry["imports"])]
        packages: Packages = {}
        for name in (*FROM_PYODIDE, *imported):
            needed = _with_dependencies(name, listed)
            if all(_is_obtainable(other, entry, release) for other, entry in needed.items()):
                packages |= needed
        folder.mkdir(parents=True)
        for file in (*CORE, *(entry["file_name"] for entry in packages.values())):
            if (release / file).is_file():
                shutil.copyfile(release / file, folder / file)
    _download_missing(packages, folder)
    (folder / LOCK).write_text(json.dumps(lock | {"packages": packages}), "utf-8")
    return [name for name in FROM_PYODIDE if name in packages]


def _unpacked(given: Path, scratch: Path) -> Path:
    """The folder that holds the lock file. Archives have it one level down."""
    if not given.exists():
        raise InputError(f"there is no such file or folder. {ADVICE}", given)
    top = given
    if given.is_file():
        try:
            with tarfile.open(given) as archive:
                archive.extractall(top := scratch, filter="data")
        except (tarfile.TarError, EOFError):
            raise InputError(
                f"this is no tar archive, or it is cut short. {ADVICE}", given
            ) from None
    for lock in (top / LOCK, *sorted(top.glob(f"*/{LOCK}"))):
        if lock.is_file():
            return lock.parent
    raise InputError(f"this is no Pyodide release, as it has no {LOCK}. {ADVICE}", given)


def _read_lock(release: Path, given: Path) -> dict[str, Any]:
    try:
        lock: dict[str, Any] = json.loads((release / LOCK).read_bytes())
        python = lock["info"]["python"]
    except (ValueError, LookupError, TypeError):
        raise InputError(f"its {LOCK} is damaged. {ADVICE}", given) from None
    if not python.startswith(f"{PYODIDE_PYTHON_VERSION}."):
        cause = f"this Pyodide has Python {python}, and the site needs {PYODIDE_PYTHON_VERSION}."
        raise InputError(f"{cause} {ADVICE}", given)
    if lacking := [file for file in CORE if not (release / file).is_file()]:
        raise InputError(f"this Pyodide has no {lacking[0]}. {ADVICE}", given)
    return lock


def _warn_of_other_version(release: Path, given: Path) -> None:
    """Warn if this is not the kernel's own Pyodide. With the same Python, it may still work."""
    try:
        version = json.loads((release / "package.json").read_bytes())["version"]
    except (OSError, ValueError, LookupError, TypeError):
        return  # The site does not need this file, so a copy of Pyodide may lack it.
    if version != PYODIDE_VERSION:
        cause = f"{given} is Pyodide {version}, and the site is made for {PYODIDE_VERSION}."
        print(f"warning: {cause} {ADVICE}", file=sys.stderr)


def _with_dependencies(name: str, listed: Packages) -> Packages:
    found: Packages = {}
    waiting = [name]
    while waiting:
        name = canonicalize_name(waiting.pop())
        if name not in listed:
            raise InputError(f"this Pyodide does not list {name}. {ADVICE}")
        if name not in found:
            found[name] = listed[name]
            waiting += listed[name]["depends"]
    return found


def _is_obtainable(name: str, entry: dict[str, Any], release: Path) -> bool:
    file = entry["file_name"]
    return (release / file).is_file() or file.endswith("-none-any.whl") or name in WORKS_UNCOMPILED


def _download_missing(packages: Packages, folder: Path) -> None:
    """Fetch the locked versions, and point their entries at the files that came."""
    pins = {
        name: f"{name}=={entry['version']}"
        for name, entry in packages.items()
        if not (folder / entry["file_name"]).exists()
    }
    if pure := [pin for name, pin in pins.items() if name not in WORKS_UNCOMPILED]:
        download(pure, folder)
    for name in pins.keys() & set(WORKS_UNCOMPILED):
        download_uncompiled(pins[name], folder)
    for wheel in folder.glob("*.whl"):
        if (name := canonicalize_name(wheel.name.split("-")[0])) in pins:
            digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
            packages[name] |= {"file_name": wheel.name, "sha256": digest}
