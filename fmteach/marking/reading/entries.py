"""Extracting the number, cell or pair from an entry such as `2*` or `3-1=2`, but not `1 or 2`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...basics.exact import Exact, number
from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.state import Move
from ..answers import cell_named, only_pair

MAX_ENTRY_LENGTH = 200
NUMBER_WORDS = "one two three four five six seven eight nine ten".split()  # noqa: SIM905
ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
ARROW = r"(?:-+>|=>|[→⇒⟶➔➜↦])"  # ->
ALTERNATIVE = re.compile(  # 1 or 2
    r"(?i)\b(or|either|maybe|perhaps|possibly|probably|could|might|else|otherwise|alt\w*)\b|±|\+/?-"
)
UNCERTAIN = re.compile(  # 2, not sure
    r"(?i)\b(actually|wrong|wait|in case|should be|not (this|sure)|unsure|about(?= [-+]?\d)"
    r"|approx\w*|roughly|(plus|minus) one|and (up|above|below))\b"
)
DASH = re.compile(r"[−–—‐‒]")  # −
MINUS_WORD = re.compile(r"(?i)\b(minus|negative|neg) +(?=\d)")  # minus 2
# What is known to be harmless around a number. An entry with anything else goes to review.
SIGNS = "*★☆†‡✓✔✅✗✘❌×❚⏸🔒←⬅◀`\ufe0e\ufe0f"
STATUS = r"(?:blocked|locked|illegal|free|base|best|max|highest|tied?|chosen|moved|keep|ok)"
WORKING = r"[-+ (]*[\d./]+(?:[ )]*[-+*×·(][-+ (]*[\d./]+)+[ )]*"  # 3 + 2(-1)
FORCES = r"fs *[=:]? *[\d./]+[,; ]+te *[=:]? *[\d./]+"  # FS=3, TE=1
NETS = r"(?:n|net|e)\d+(?:[, ]+(?:n|net|e)\d+)*"  # N1, N2
HARMLESS_START = re.compile(  # "gain(a) = "
    rf"(?i)^(?:{FORCES}[,; ]+|fs *- *te *="
    r"|[dg]['′]?_?\w{0,2}(?:\([\w, ]+\))? *="  # "Da =" and "g(b, f) ="
    r"|(?:gain|[δ∆]?g|cut|area)(?:_?[\dmik]+)?(?:\(\w+\))?(?: *[=:]| ))"
)
HARMLESS_END = re.compile(  # "(blocked)", or " nets"
    rf"(?i)(?:\|\||(?<=\d)x|(?<=\d) ?(?:nets?|units?|[uµμ]m[²2])"
    rf"|(?:,| -|<-+|{ARROW})? *(?<![a-z]){STATUS}| (?:in|∈) \[[\d., ]+\]"
    rf"|(?<=[\d ])[(\[](?:{STATUS}|{WORKING}|{FORCES}|{NETS}|was -?\d+)[)\]])$"
)
ENCLOSED = re.compile(r"[(\[{<⟨【]([^()\[\]{}<>]*)[)\]}>⟩】]")  # [2]
BETWEEN_LIMITS = re.compile(r"[\d.]+ *(?:<=?|≤) *([\d./]+) *(?:<=?|≤) *[\d.]+")  # 1 ≤ 2 ≤ 9
COUNTER = r"(?:step|move|swap|iter(?:ation)?|round|row|pass|no|[imps])"
COUNTED = re.compile(  # Move 3, or 3rd
    rf"(?i)(?:{COUNTER}[ .=#]*|#|\()?(\d{{1,4}})[a-z]{{0,2}}\W{{0,3}}{COUNTER}?"
)
GAIN_AFTER_CELL = re.compile(r"(?<=\S) *\((?:\w+ ?= ?[-−+]?|[-−+])[\d.]+\)")  # b (g=1)
REASON = re.compile(r"(?i)(?<=\S)\W+(?:because|since|as|tie[sd]?|gain|not)\b")  # b, since a is 0
OTHER_CELLS = re.compile(r"(?i)(?<=\S)(?: *[(\[]|[,;])[^(\[,;]*\b(block|illegal|tie).*")  # b, a tie
WORDS_AFTER_CELL = re.compile(r"(?<=\S) *\((?!cell \w+\))[^()]*[^\W\d]{4}[^()]*\)")  # b (highest)
LETTER_BEFORE_NAME = re.compile(r"^[cnv](?=\d+$)")  # c3, for the cell 3
DENIAL = re.compile(r"(?i)\W*(not|no)\b")  # not b
TWO_WAY_ARROW = re.compile(r"<[-=]*>|[⇔⇄⇆⟷⬌]\ufe0f?|↔[\ufe0e\ufe0f]")  # <->
BETWEEN_CELLS = re.compile(rf"(?i) *(?:{ARROW}|[-–—↔,;，、&/+.]|\b(?:and|with)\b) *| +")  # 1, 4
SWAP_WORD = re.compile(r"(?i)^(?:swap|exchange|pair)\b:? *")  # swap a and e
LABEL_IN_PAIR = re.compile(rf"\b[ab]_?[\di] *= *| *{ARROW} *[AB]\b")  # a1 = b, or b → B
WORD, DIGITS = re.compile(r"\w+"), re.compile(r"\d+")


@lru_cache(4096)
def number_in(text: str, before_arrow: bool = False) -> str | None:
    """Extract the number that `text` states, as it is written. From "1 → 2", take the 2."""
    if number(text) is not None:
        return text
    if len(text) > MAX_ENTRY_LENGTH:
        return None
    if text == "±0":
        return "0"
    text = MINUS_WORD.sub("-", DASH.sub("-", text)).replace("（", "(").replace("）", ")")
    steps = [_result(step) for step in re.split(ARROW, _unlabelled(text)) if step]
    if not steps or None in steps:
        return None
    return steps[0] if before_arrow else steps[-1]


def undecorated(text: str) -> str:
    """Remove the harmless signs and brackets around `text`."""
    text = text.strip(f"{SIGNS} \t\n")
    inside = ENCLOSED.fullmatch(text)
    return undecorated(inside[1]) if inside else text


def _unlabelled(text: str) -> str:
    """Remove the harmless signs, brackets and words around a number."""
    bare = HARMLESS_END.sub("", HARMLESS_START.sub("", undecorated(text)))
    return text if bare == text else _unlabelled(bare)


def _result(text: str) -> str | None:
    """Extract the value from "2", "3 - 1 = 2" or "1 ≤ 2 ≤ 9"."""
    text = _unlabelled(text)
    if between := BETWEEN_LIMITS.fullmatch(text):
        return between[1]
    sides = [_unlabelled(side) for side in text.split("=") if side]
    stated = [side for side in sides if not re.fullmatch(WORKING, side)]
    values = set(map(number, stated))
    return stated[0] if len(values) == 1 and None not in values else None


def count_in(text: str) -> int | None:
    """Extract the number of a step or a pass from "3", "Move 3", "3rd" or "third"."""
    if not text:
        return None
    value = number(text)
    if value is None and (found := COUNTED.fullmatch(text)):
        value = int(found[1])
    if (word := text.casefold().split()[0]) in ORDINALS:
        value = ORDINALS.index(word) + 1
    return value if isinstance(value, int) and value >= 0 else None


def areas_in(text: str, sides: Sequence[str]) -> tuple[Exact, Exact] | None:
    """Extract the areas of both sides from "7/9", "(7, 9)" or "B=9 A=7"."""
    a, b = (rf"(?:area)?[ (|]*{re.escape(side)}[)|]* *[=:]? *" for side in sides)
    size, between = r"(\d+(?:\.\d+)?)", r" *(?:[/|:,;+]|vs\.?|and|of| ) *"
    text = undecorated(text[:MAX_ENTRY_LENGTH])
    if found := re.fullmatch(rf"(?:{a})?{size}{between}(?:{b})?{size}", text, re.IGNORECASE):
        first, second = found.groups()
    elif found := re.fullmatch(rf"{b}{size}{between}{a}{size}", text, re.IGNORECASE):
        second, first = found.groups()
    else:
        return None
    return number(first) or 0, number(second) or 0


def cell_in(text: str, cells: Sequence[Cell], sides: Sequence[str]) -> Cell | None:
    """Extract the moved cell from "b*", "(b)", "b → B" or "move b from A to B"."""
    if cell := cell_named(text, cells):
        return cell
    if len(text) > MAX_ENTRY_LENGTH or ALTERNATIVE.search(text) or UNCERTAIN.search(text):
        return None
    text = GAIN_AFTER_CELL.sub("", text)  # Its "g" or "1" could be the name of another cell.
    side = rf"(?:side |block |partition )?(?:{'|'.join(map(re.escape, (*sides, 'A', 'B')))})\b"
    to_side = rf" *(?:{ARROW}|>|\b(?:to|into)\b) *{side}"  # → B
    any_side = rf"(?:\bfrom )?\b{side}{to_side}|{to_side}|\b(?:from|in) {side}|\({side}\)"  # A to B
    for direction in (any_side, to_side):
        rest = REASON.split(undecorated(re.sub(direction, " ", text)))[0]
        rest = WORDS_AFTER_CELL.sub("", OTHER_CELLS.sub("", rest))
        if cell := cell_named(undecorated(rest), cells):
            return cell
        words = WORD.findall(rest)
        named = {cell_named(word, cells) for word in words} - {None}
        named = named or {cell_named(LETTER_BEFORE_NAME.sub("", w), cells) for w in words} - {None}
        if named:
            return named.pop() if len(named) == 1 and not DENIAL.match(rest) else None
    return None


def pair_in(text: str, cells: Sequence[Cell]) -> Move:
    """Extract the two cells from "4 1", "(1, 4)", "1↔4" or "swap a with e", or return no cells."""
    if len(text) > MAX_ENTRY_LENGTH:
        return ()
    if "A" not in cells:
        text = LABEL_IN_PAIR.sub("", TWO_WAY_ARROW.sub("↔", text))
    bare = undecorated(TWO_WAY_ARROW.sub("↔", GAIN_AFTER_CELL.sub("", SWAP_WORD.sub("", text))))
    for form in (text, bare):  # The name of a cell may itself hold brackets or signs.
        halves = [(form[: at.start()], form[at.end() :]) for at in BETWEEN_CELLS.finditer(form)]
        if len(form) == 2 and all(len(cell) == 1 for cell in cells):
            halves.append((form[0], form[1]))
        if pair := only_pair(halves, cells):
            return pair
    return ()


def move_in(text: str, problem: Problem, algorithm: str) -> Move:
    """Extract the base cell or the pair from an entry under `moved`, or return no cells."""
    if algorithm == "kl":
        return pair_in(text, problem.cells)
    cell = cell_in(text, problem.cells, problem.notation.sides)
    return (cell,) if cell else ()
