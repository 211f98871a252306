"""The arguments of `python start.py site`."""

import argparse
import sys
import tempfile
from pathlib import Path

from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

from fmteach import InputError

from .contents import gather
from .folder import check_replaceable, replace_site
from .lite import build
from .runtime import copy_runtime
from .wheels import FROM_PYODIDE


def make_site(folder: Path, added: list[Path], pyodide: Path | None) -> None:
    check_replaceable(folder)
    with tempfile.TemporaryDirectory() as scratch:
        source, packages = Path(scratch).resolve() / "source", list(FROM_PYODIDE)
        imports = gather(source / "files", added, folder)
        print("Building the site. This takes about a minute.", file=sys.stderr)
        if pyodide:
            packages = copy_runtime(pyodide, source / "static" / "pyodide", imports)
        replace_site(folder, build(source, packages))
    if lacking := [name for name in ("numpy", "pandas", "matplotlib") if name not in packages]:
        print(
            f"warning: {pyodide} has no {', '.join(lacking)}. The widgets will work, but cells "
            "that make a table or a figure will fail. Pyodide's full release has them.",
            file=sys.stderr,
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python start.py site",
        description="Build the course as a static site, which runs in each student's browser.",
    )
    parser.add_argument("folder", metavar="DIR", type=_path, help="new, empty or an earlier site")
    parser.add_argument(
        "--add",
        metavar="PATH",
        type=_path,
        nargs="+",
        action="extend",
        default=[],
        help="your own notebooks, problem files or folders, to publish beside the lessons",
    )
    parser.add_argument(
        "--pyodide",
        metavar="PATH",
        type=_path,
        help=f"Pyodide {PYODIDE_VERSION}, as a folder or an archive, for a site that works offline",
    )
    options = parser.parse_args()
    try:
        make_site(options.folder, options.add, options.pyodide)
    except InputError as error:
        parser.exit(2, f"{error}\n")
    except OSError as error:
        parser.exit(2, f"The site was not built: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Stopped. Run this again to finish the site.\n")
    print(f"The site is in {options.folder}. To try it, open http://localhost:8000 after:")
    print(f'python -m http.server --directory "{options.folder}"')


def _path(word: str) -> Path:
    return Path(word).expanduser()


if __name__ == "__main__":
    main()
