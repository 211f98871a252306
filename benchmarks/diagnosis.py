"""How fair marking is, and how often it names the right misconception.

Sheets come from the simulated students of the tests, who share no code with the package and break
ties at random. Run: python benchmarks/diagnosis.py [PROBLEMS]
"""

import random
import sys
from pathlib import Path
from statistics import fmean

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from homework import kl_students as kl
from homework.students import ENTRIES, SLIPS, Student, generated, mark, table, with_slip

import fmteach as fm
from fmteach.marking.misconceptions import MISCONCEPTIONS

WANTED = {"ignores-balance": (0.7, 0.9), "stops-at-negative": (0.1, 0.5)}
WANTED |= dict.fromkeys(("counts-cells", "blocked-is-locked"), (0.7, 0.9))
WANTED |= dict.fromkeys(("no-rollback", "best-single-gain"), (0.8, 0.9))
SCORED = ("Mean score", "Wanted", "For review")
OF_THE_REST = (0.5, 0.7)
EXTRAS = {
    "None": lambda rows: rows,
    "Name and course": lambda rows: [*rows, ["Name: Synthetic One"], ["ECE 555 HW3"]],
    "Date and time spent": lambda rows: [*rows, ["12 March 2026"], ["It took 2 hours."]],
    "Final cut": lambda rows: [*rows, ["Initial cut = 6, final cut = 2"]],
    "A column of notes": lambda rows: [[*rows[0], "notes"], *([*r, "checked"] for r in rows[1:])],
    "A correction": lambda rows: [*rows, ["In row 2, c is -1"]],
}


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|")


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def share(flags):
    return f"{fmean(flags):.1%}"


def against(marks, low, high):
    """The mean score, the range that it should lie in, and the share of sheets for review."""
    mean = round(fmean(m.score for m in marks), 4)
    missed = "" if low <= mean <= high else ", MISSED"
    return f"{mean:.1%}", f"{low:.0%} to {high:.0%}{missed}", share(bool(m.review) for m in marks)


def planted(seeds):
    heading("Planted misconception", "Wrong sheets", "Named", "Named alone", *SCORED)
    for idea in MISCONCEPTIONS:
        problems = [generated(seed, weighted=idea == "ignores-weights") for seed in seeds]
        marks = [mark(p, Student(p, seed, idea).sheet()) for seed, p in enumerate(problems)]
        wrong = [m for m in marks if m.errors]
        named = share(idea in m.misconceptions for m in wrong)
        alone = share(m.misconceptions == [idea] for m in wrong)
        row(f"`{idea}`", len(wrong), named, alone, *against(wrong, *WANTED.get(idea, OF_THE_REST)))


def slips(seeds):
    heading("One slip in", "Exactly one error", "An idea named", "Lowest score", *SCORED)
    kinds = {kind: [kind] * len(seeds) for kind in SLIPS}
    kinds["an entry drawn at random"] = random.Random(0).choices(SLIPS, ENTRIES, k=len(seeds))
    for name, drawn in kinds.items():
        sheets = (with_slip(generated(seed), seed, drawn[seed])[0] for seed in seeds)
        marks = [mark(generated(seed), sheet) for seed, sheet in enumerate(sheets)]
        once, named = share(len(m.errors) == 1 for m in marks), [m.misconceptions for m in marks]
        lowest = f"{min(m.score for m in marks):.1%}"
        row(name, once, share(map(bool, named)), lowest, *against(marks, 0.85, 1))


def with_narrow_window(problem, seed):
    student, by = Student(problem, seed), 1 + seed % 3
    student.low, student.high = student.low + by, student.high - by
    return student.sheet()


def shortcuts(seeds):
    heading("Sheet", "An idea named", "Highest score", *SCORED)
    sheets = {
        "Right, with random tie-breaks": lambda p, seed: Student(p, seed).sheet(),
        "A window 1 to 3 too narrow at each end": with_narrow_window,
        "Self-consistent zeros": lambda p, seed: Student(p, seed, "zeros").sheet(),
        "Only the first row": lambda p, seed: Student(p, seed).sheet()[:1],
        "Three right rows": lambda p, seed: Student(p, seed).sheet()[:3],
        "The lowest gain at each move": lambda p, seed: Student(p, seed, "lowest-gain").sheet(),
        "Right for another problem": lambda _, s: Student(generated(s + 1)).sheet(),
        "Blank": lambda _, seed: [],
    }
    wanted = [(1, 1), (0.5, 0.95), (0, 0.4), (0, 0.3), (0.34, 0.5), (0, 0.7), (0, 0.4), (0, 0)]
    for (name, sheet), (low, high) in zip(sheets.items(), wanted, strict=True):
        problems = enumerate(generated(seed) for seed in seeds)
        marks = [mark(problem, sheet(problem, seed)) for seed, problem in problems]
        named, highest = share(bool(m.misconceptions) for m in marks), max(m.score for m in marks)
        row(name, named, f"{highest:.1%}", *against(marks, low, high))


def mixed_class(seeds):
    heading("Extra on the sheet", "For review")
    reviews = {extra: [] for extra in EXTRAS}
    for seed in seeds:
        problem, rng = generated(seed), random.Random(seed)
        idea, slip = rng.choice(list(MISCONCEPTIONS)), rng.choices(SLIPS, ENTRIES)[0]
        right, wrong = (Student(problem, seed, one).sheet() for one in (None, idea))
        rows = table(problem, [right, wrong, with_slip(problem, seed, slip)[0]][seed % 3])
        for extra, add_to in EXTRAS.items():
            reviews[extra].append(bool(fm.grade(problem, add_to(rows)).review))
    for extra, flags in reviews.items():
        row(extra, share(flags))
    row("All", share(flag for flags in reviews.values() for flag in flags))


def kernighan_lin(seeds):
    problems = [kl.generated(seed, 6 if seed % 2 else 8) for seed in seeds]
    heading("Kernighan-Lin: planted", "Wrong sheets", "Named", "Named alone", "Mean", "For review")
    for idea in kl.IDEAS:
        marks = [kl.mark(p, kl.Student(p, seed, idea).sheet()) for seed, p in enumerate(problems)]
        wrong = [m for m in marks if m.errors]
        named = share(idea in m.misconceptions for m in wrong)
        alone = share(m.misconceptions == [idea] for m in wrong)
        mean, _, review = against(wrong, 0, 1)
        row(f"`{idea}`", len(wrong), named, alone, mean, review)
    heading("Kernighan-Lin: one slip in", "Exactly one error", "An idea named", "Lowest", *SCORED)
    for kind in kl.SLIPS:
        marks = [kl.mark(p, kl.with_slip(p, seed, kind)[0]) for seed, p in enumerate(problems)]
        once, named = share(len(m.errors) == 1 for m in marks), [m.misconceptions for m in marks]
        lowest = f"{min(m.score for m in marks):.1%}"
        row(kind, once, share(map(bool, named)), lowest, *against(marks, 0.85, 1))
    marks = [kl.mark(p, kl.Student(p, seed).sheet()) for seed, p in enumerate(problems)]
    lowest = f"{min(m.score for m in marks):.1%}"
    row("nothing", "", share(bool(m.misconceptions) for m in marks), lowest, *against(marks, 1, 1))


if __name__ == "__main__":
    for measure in (planted, slips, shortcuts, mixed_class, kernighan_lin):
        measure(range(int(sys.argv[1]) if sys.argv[1:] else 300))
