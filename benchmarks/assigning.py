"""Time `assign` beside release 2.0, and check that both make the same problems.

    python benchmarks/assigning.py [STUDENTS] [CELLS]

Run it in a git checkout. The releases take turns, and the times are CPU times without imports.
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE_2_0 = "f0f72d6"
ROUNDS = 4
ASSIGN = """
import sys, time, fmteach as fm
seed, cells = sys.argv[1], int(sys.argv[2])
fm.assign("one.csv", "first", seed=seed, cells=cells, overwrite=True)  # This does the imports.
start = time.process_time()
fm.assign("roster.csv", seed, seed=seed, cells=cells)
print(time.process_time() - start)
"""


def assign(source: Path, folder: Path, seed: str, students: int, cells: int) -> tuple[float, list]:
    """Assign with the fmteach in `source`. Return the seconds and the problems."""
    folder.mkdir(exist_ok=True)
    (folder / "one.csv").write_text("id\n1\n")
    (folder / "roster.csv").write_text("id\n" + "".join(f"s{n}\n" for n in range(students)))
    command = [sys.executable, "-c", ASSIGN, seed, str(cells)]
    env = os.environ | {"PYTHONPATH": str(source)}
    seconds = float(subprocess.check_output(command, cwd=folder, env=env))
    record = json.loads((folder / seed / "assignment.json").read_text("utf-8"))
    return seconds, [student["problem"] for student in record["students"]]


def main(students: int = 200, cells: int = 7) -> None:
    each, seconds = students // ROUNDS, {"Release 2.0": 0.0, "Release 3.0": 0.0}
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        subprocess.check_call(["git", "archive", "-o", work / "old.zip", RELEASE_2_0], cwd=ROOT)
        zipfile.ZipFile(work / "old.zip").extractall(work / "old")
        for turn in range(ROUNDS):
            made = []
            for release, source in zip(seconds, (work / "old", ROOT), strict=True):
                taken, problems = assign(source, work / release, f"hw{turn}", each, cells)
                seconds[release] += taken
                made.append(problems)
            if made[0] != made[1]:
                sys.exit(f"The seed hw{turn} gives other problems than in release 2.0.")
    print(f"All {each * ROUNDS} problems of {cells} cells are the same.\n")
    print("| Release | CPU seconds a student | Ratio |\n|---|--:|--:|")
    for release, taken in seconds.items():
        ratio = taken / seconds["Release 2.0"]
        print(f"| {release} | {taken / (each * ROUNDS):.3f} | {ratio:.2f} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
