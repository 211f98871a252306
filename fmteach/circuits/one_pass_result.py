"""Write and check a one-pass result: every cut of the pass, both sides, and the best cut."""

from functools import lru_cache
from itertools import zip_longest

from ..basics.exact import Exact, show
from ..core.trace import Pass, Snapshot
from ..problems.run import check_size, run_fm
from .circuit import Circuit
from .readers.builder import Source, quoted
from .results import Claims

GAINS_SHOWN = 20


@lru_cache(maxsize=1)  # All results of a class are compared with the same pass.
def reference_pass(circuit: Circuit) -> Pass:
    check_size(len(circuit.areas), len(circuit.pins), *circuit.files[:1])
    return run_fm(circuit.to_problem(), passes=1).passes[0]


def format_pass(circuit: Circuit) -> str:
    done = reference_pass(circuit)
    side_b = sorted(set(circuit.cell_names) - set(done.result))
    lines = [_cuts(done), done.result, side_b, [done.cut], [0], [0]]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def parse_pass(source: Source, circuit: Circuit) -> Claims:
    """Read what the file claims. Each difference from the reference pass is a fault."""
    rows = [line.split() for line in source.text.strip().split("\n")]
    has_cut_in_fourth_line = len(rows) > 3 and "".join(rows[3]).isdigit()
    if not (has_cut_in_fourth_line and any(rows[1:3])):
        rows = [row for row in rows if row]  # An empty line is kept only if it is an empty side.
    rows += [[], [], []]  # Missing lines count as empty.
    cuts, side_a, side_b, best = rows[:4]
    done = reference_pass(circuit)
    claims = Claims(numbers={"cut": " ".join(best)}, names={"A": side_a, "B": side_b})
    if difference := _first_difference(cuts, done):
        claims.faults.append(difference)
    elif set(side_b) == set(done.result):
        claims.faults.append("The sides are swapped: A, where the first cells start, comes first.")
    elif set(side_a) != set(done.result):
        claims.faults.append(
            f"The cuts are right, but the reference keeps the first {done.keep} moves (the "
            f"shortest best prefix), and its side A is: {' '.join(done.result[:200])}"
            f"{' ...' if len(done.result) > 200 else ''}"
        )
    return claims


def _cuts(done: Pass) -> list[Exact]:
    return [done.start_cut, *(step.cut for step in done.steps)]


def _first_difference(given: list[str], done: Pass) -> str:
    for move, (word, cut) in enumerate(zip_longest(given, _cuts(done))):
        if word is not None and word.removesuffix(".0") == str(cut):
            continue
        has = _describe_word(word)
        if move == 0:
            return (
                f"The cuts depart from the reference at the start: it has {cut}, and the file has "
                f"{has}. Sort the names as text (a10 before a4); the first "
                f"{len(done.start)} start in A."
            )
        opening = f"The cuts depart from the reference at move {move}:"
        gains = _describe_gains(done.after(move - 1))
        if cut is None:
            cause = f"the pass is over, as no free cell may move. The file has {has}."
            return f"{opening} {cause}{gains}"
        step = done.steps[move - 1]
        return (
            f"{opening} it moves {step.cell}, with gain {show(step.gain, True)}, for a cut of "
            f"{cut}, but the file has {has}.{gains}{_latest_tie(done, move)}"
        )
    return ""


def _describe_word(word: str | None) -> str:
    if word is None:
        return "no more cuts"
    return word if word.isdigit() else quoted(word)


def _describe_gains(now: Snapshot) -> str:
    free = [(gain, cell) for gain, cells in now.buckets for cell in sorted(cells)]
    shown = [
        f"{cell} {show(gain, True)}{' (blocked)' if cell in now.blocked else ''}"
        for gain, cell in free[:GAINS_SHOWN]
    ]
    more = f", and {len(free) - GAINS_SHOWN} no higher" if len(free) > GAINS_SHOWN else ""
    return f" Gains of the free cells there: {', '.join(shown)}{more}." if free else ""


def _latest_tie(done: Pass, move: int) -> str:
    """Name the latest earlier tie. A wrong choice there changes the cut only later."""
    for number in range(move - 1, 0, -1):
        step = done.steps[number - 1]
        if len(step.tied) > 1:
            return (
                f" The cause may lie in an earlier tie: at move {number}, {step.cell} wins among "
                f"{len(step.tied)} cells, as the first by name."
            )
    return ""
