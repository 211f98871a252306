"""The Gradescope autograder: building its zip, and marking one submission inside it."""

import json
import zipfile
from collections.abc import Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..basics.errors import InputError
from ..basics.exact import Number, exact
from ..basics.text import PathLike, replacing, write_file
from ..basics.words import listing
from ..marking.mark import Mark
from .assignment import RECORD, Assignment, load_assignment
from .download_names import Delivery
from .matching import Owners
from .student_work import MESSAGES, Marker, Work
from .submissions import open_submissions

OPTIONS = "options.json"
# All that marking imports. It is pure Python, so the zip carries it and installs no package.
BUNDLED_PACKAGES = ("fmteach", "lazy_loader", "tomli_w", "openpyxl", "et_xmlfile")
SETUP = """#!/usr/bin/env bash
# fmteach needs Python 3.11, and Gradescope's default image, Ubuntu 22.04, has 3.10.
set -euo pipefail
cd "$(dirname "$0")"
python=python3
if ! python3 -c 'import tomllib' 2>/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y python3.11
  python=python3.11
fi
ln -sf "$("$python" -c 'import sys; print(sys.executable)')" python
"""
RUN = """#!/usr/bin/env bash
# -I and -S keep everything but the zip's own packages off the path, the submission above all.
set -euo pipefail
cd "$(dirname "$0")"
exec source/python -I -S -c '
import sys
sys.path.insert(0, "source/packages")
from fmteach.homework.gradescope import run
run(".")'
"""


def build(
    folder: PathLike, output: PathLike, overwrite: bool = False, out_of: Number | None = None
) -> None:
    """Write the autograder's zip. It gives `out_of` points, or else all of the assignment's."""
    most = None if out_of is None else float(exact(out_of, "--out-of"))
    if most is not None and most <= 0:
        raise InputError(f"--out-of must be above 0, not {out_of}.")
    files = {"setup.sh": SETUP, "run_autograder": RUN, OPTIONS: json.dumps({"out_of": most})}
    files[RECORD] = load_assignment(folder).to_json()
    with replacing(output, overwrite) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, content in [*files.items(), *_packages()]:
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, even on Windows, or the mode is ignored.
            entry.external_attr = (0o100755 if content in (SETUP, RUN) else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def _packages() -> Iterator[tuple[str, str]]:
    for name in BUNDLED_PACKAGES:
        spec = find_spec(name)
        assert spec and spec.origin
        root = Path(spec.origin).parent
        for path in sorted(path for path in root.rglob("*") if path.suffix in (".py", ".pyi")):
            yield f"packages/{path.relative_to(root.parent).as_posix()}", path.read_text("utf-8")
        for file in metadata.files(name) or ():
            if file.name.upper().startswith("LICEN"):
                yield f"licences/{name}/{file.name}", file.read_text("utf-8")


def run(root: PathLike) -> None:
    """Mark `submission/` in Gradescope's folder layout, and write `results/results.json`."""
    folder = Path(root)
    about = json.loads((folder / "submission_metadata.json").read_text("utf-8"))
    results = {"output_format": "text", "test_output_format": "text"} | _results(folder, about)
    write_file(folder / "results" / "results.json", json.dumps(results, indent=1))


def _mark_submission(
    folder: Path, assignment: Assignment, about: dict[str, Any]
) -> tuple[Work, list[str]]:
    owners = Owners(assignment)
    emails = [str(user.get("email") or "") for user in about.get("users") or ()]
    accounts = [owners.named(e, True) or owners.named(e.partition("@")[0], True) for e in emails]
    with open_submissions(folder / "submission") as files:
        handed_in = [Delivery(file, file.name) for file in files]
        claims = (owners.of(delivery)[0] for delivery in handed_in)
        team = sorted(set(filter(None, accounts))) or list(filter(None, claims))[:1]
        if not team:
            return Work("unmatched", reasons=("Start from your own blank sheet.",)), team
        work = Marker(assignment, assignment.rubric, owners, "full").work(handed_in, team)
    if not (accounts and all(accounts)):
        work = work.remark("An account's email is not on the roster.")
    return work, team


def _results(folder: Path, about: dict[str, Any]) -> dict[str, Any]:
    assignment = load_assignment(folder / "source")
    work, team = _mark_submission(folder, assignment, about)
    if work.score is None:
        return _ungraded(work)
    name, mark = work.marks[0]
    read = [f"{name} was read as the work of {listing(team)}.", MESSAGES[work.status]]
    tests = [_test("Your file", "\n".join([*read, *work.reasons]).strip(), "visible")]
    if (level := assignment.settings["self_check"]) != "none":
        tests.append(_test("Self-check", str(Mark.of(mark.assessment, level)), "visible"))
    if work.detail:
        tests.append(_instructor_note(work))
    chosen = json.loads((folder / "source" / OPTIONS).read_text("utf-8"))["out_of"]
    most = float(chosen or (about.get("assignment") or {}).get("total_points") or 100)
    score = round(work.score * most, 2)
    result = _test("Mark", str(mark), "after_published") | {"score": score, "max_score": most}
    return {"score": score, "tests": [*tests, result]}


def _ungraded(work: Work) -> dict[str, Any]:
    """Give a score of 0, because Gradescope needs a score, and say why."""
    advice = "It counts as 0 until you hand in one readable sheet of your own."
    text = "\n".join([MESSAGES[work.status], *work.reasons, advice])
    failed = _test("Not marked", text, "visible") | {"status": "failed"}
    return {"score": 0, "tests": [failed, _instructor_note(work)]}


def _instructor_note(work: Work) -> dict[str, Any]:
    return _test(f"For the instructor: {work.status}", work.detail, "hidden")


def _test(name: str, output: str, visibility: str) -> dict[str, Any]:
    return {"name": name, "output": output, "visibility": visibility}
