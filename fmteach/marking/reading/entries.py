"""Extracting the one number or cell from an entry such as `2*` or `3-1=2`, but not `1 or 2`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...basics.exact import Exact, number
from ...core.netlist import Cell
from ..answers import cell_named

MAX_ENTRY_LENGTH = 200
DECORATIONS = "*★☆†‡✓✔✅✗✘❌×❚⏸\ufe0e|🔒←⬅◀!?'\"“”‘’`^_#.,:;\ufe0f \t\n"
NUMBER_WORDS = "one two three four five six seven eight nine ten".split()  # noqa: SIM905
ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
ARROW = r"(?:-+>|=>|[→⇒⟶➔➜↦])"  # ->
NUMBER = r"(?<![\w.+-])[-+]?\d+(?:[.,/]\d+)?(?![\d])(?=[xXu]?\b|[uµμ]m)"  # -2, but not in N2
ALTERNATIVE = re.compile(  # 1 or 2
    r"(?i)\b(or|either|maybe|perhaps|possibly|probably|could|might|else|otherwise|alt\w*)\b|±|\+/?-"
)
UNCERTAIN = re.compile(  # 2, not sure
    r"(?i)\b(actually|wrong|wait|in case|should be|not (this|sure)|unsure|about(?= [-+]?\d)"
    r"|approx\w*|roughly|(plus|minus) one|and (up|above|below))\b"
)
ABSOLUTE_VALUE = re.compile(r"\| *\S*\d *\|")  # |-2|
DASH = re.compile(r"[−–—‐‒]")  # −
MINUS_WORD = re.compile(r"(?i)\b(minus|negative|neg) +(?=\d)")  # minus 2
LEFT_ARROW = re.compile(r"<-+|<=+(?= *[a-zA-Z])")  # 2 <- best
LEADING_POINT = re.compile(r"(?<![\w.])\.(?=\d)")  # .5
ENCLOSED = re.compile(r"[(\[{<>⟨【]([^()\[\]{}<>]*)[)\]}<>⟩】]")  # [2]
BRACKET = re.compile(r"[()\[\]{}]")  # (
IN_BRACKETS = re.compile(r"\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\})")  # 2 (blocked)
EXPLANATION = re.compile(  # 2 (area 3 is too small)
    r"(?i)\b(area|window|blocked|fs|te|nets?|was|from|move|step|tie[sd]?|in)\b"
    r"|[<>≤≥∈%]|\w ?=|\d ?[-+] ?[-(\d]"
)
SECOND_ANSWER = re.compile(r"(?i)\b(if|answer|ans|result)\b|\bno,|\d\?")  # 2 (3 if N1 counts)
NUMBER_WORD = re.compile(rf"(?i)\W*(zero|{'|'.join(NUMBER_WORDS)})\W*")  # two
CHANGES_MEANING = re.compile(  # at least 2
    r"(?i)\b(not|no|minus|neg\w*|down|less|los[est]s?|worse|under|over|least|most|than|half"
    r"|twice)\b"
)
FORCE = re.compile(r"(?i)(?<![-\w])(?<!- )(fs|te) *[=:]? *[\d./]+(?! *[-=\d])[,;]?")  # FS=3,
BETWEEN_LIMITS = re.compile(rf"\s*{NUMBER} *(?:<=?|≤) *({NUMBER}) *(?:<=?|≤) *\d\S*\D*")  # 1≤2≤9
EQUALS = re.compile(r"(?<![<>])=")  # =, but not <=
REMARK_START = re.compile(r"(- +)?[^\W\d]|[<>≤≥∈]")  # - blocked
COUNTER = r"(?:step|move|iter(?:ation)?|round|row|pass|no|[imps])"
COUNTED = re.compile(  # Move 3, or 3rd
    rf"(?i)(?:{COUNTER}[ .=#]*|#|\()?(\d{{1,4}})[a-z]{{0,2}}\W{{0,3}}{COUNTER}?"
)
GAIN_AFTER_CELL = re.compile(r"(?<=\S) *\((?:\w+ ?= ?[-−+]?|[-−+])[\d.]+\)")  # b (g=1)
REASON = re.compile(r"(?i)(?<=\S)\W+(?:because|since|as|tie[sd]?|gain|not)\b")  # b, since a is 0
OTHER_CELLS = re.compile(r"(?i)(?<=\S)(?: *[(\[]|[,;])[^(\[,;]*\b(block|illegal|tie).*")  # b, a tie
WORDS_AFTER_CELL = re.compile(r"(?<=\S) *\((?!cell \w+\))[^()]*[^\W\d]{4}[^()]*\)")  # b (highest)
LETTER_BEFORE_NAME = re.compile(r"^[cnv](?=\d+$)")  # c3, for the cell 3
DENIAL = re.compile(r"(?i)\W*(not|no)\b")  # not b
WORD, DIGITS = re.compile(r"\w+"), re.compile(r"\d+")


@lru_cache(4096)
def number_in(text: str, before_arrow: bool = False) -> str | None:
    """Extract the number that `text` states, as it is written. From "1 → 2", take the 2."""
    if number(text) is not None:
        return text
    text = DASH.sub("-", text).replace("（", "(").replace("）", ")")
    text = "0" if text == "±0" else text
    if len(text) > MAX_ENTRY_LENGTH or ABSOLUTE_VALUE.search(text) or UNCERTAIN.search(text):
        return None
    if ALTERNATIVE.search(text.replace("+-", "-") if "=" in text else text):
        return None
    text = _undecorated(LEFT_ARROW.sub("←", MINUS_WORD.sub("-", text)))
    if (bare := _without_remarks(text)) is None:
        return None
    steps = [step for step in re.split(ARROW, bare) if re.search(NUMBER, step)]
    if not steps or (len(steps) > 1 and "?" in text):
        return None
    return _result(steps[0] if before_arrow else steps[-1])


def _undecorated(text: str) -> str:
    text = LEADING_POINT.sub("0.", text).strip(DECORATIONS)
    inside = ENCLOSED.fullmatch(text)
    return _undecorated(inside[1]) if inside else text


def _without_remarks(text: str) -> str | None:
    """Remove what `text` has in brackets. Return None if that may be a second answer."""
    if not re.search(NUMBER, IN_BRACKETS.sub(" ", text)):  # As in "[2] blocked".
        return BRACKET.sub(" ", text)
    for found in IN_BRACKETS.finditer(text):
        is_sum = "=" in text[found.end() :] or text[: found.start()].endswith(("+", "-"))
        is_range = text[: found.start()].endswith(("in", "∈"))
        if not is_sum and not is_range and not _is_remark(found[0]):
            return None
    return IN_BRACKETS.sub(lambda found: " _ " if "=" in text[found.end() :] else " ", text)


def _is_remark(text: str) -> bool:
    """Check that `text` is no second answer. If it holds a number, it must say what that is."""
    if not re.search(NUMBER, text):
        return not NUMBER_WORD.fullmatch(text)
    return bool(EXPLANATION.search(text)) and not SECOND_ANSWER.search(text)


def _result(text: str) -> str | None:
    """Extract the result of a calculation such as "2 - 1 = 1" or "FS=2, TE=1, gain=1"."""
    if "-" not in text.partition("=")[0] or text.count("=") > 1:
        text = FORCE.sub("", text)
    if between := BETWEEN_LIMITS.fullmatch(text):
        return between[1]
    sides = EQUALS.split(text)
    if len(sides) == 1:
        return _single_number(text)
    if not sides[0].strip() and not _single_number(sides[1]):
        return None  # A spreadsheet formula, which is never run.
    stated = [found for side in sides if "_" not in side and (found := _single_number(side))]
    is_two_sums = any(", " in side or ";" in side for side in sides[1:-1])
    return stated[0] if len(set(map(number, stated))) == 1 and not is_two_sums else None


def _single_number(text: str) -> str | None:
    """Extract a number that has a label before it, or a unit or a remark after it."""
    text = _undecorated(text)
    if number(text) is not None:
        return text
    if not (found := re.search(NUMBER, text)):
        return None
    label, rest = text[: found.start()], text[found.end() :].lstrip(DECORATIONS + "↑↓")
    is_label = all(c.isalnum() or c in DECORATIONS for c in label)
    if not is_label or CHANGES_MEANING.search(label) or CHANGES_MEANING.fullmatch(rest):
        return None
    return found[0] if (not rest or REMARK_START.match(rest)) and _is_remark(rest) else None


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
    text = _undecorated(text[:MAX_ENTRY_LENGTH])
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
        rest = REASON.split(_undecorated(re.sub(direction, " ", text)))[0]
        rest = WORDS_AFTER_CELL.sub("", OTHER_CELLS.sub("", rest))
        if cell := cell_named(_undecorated(rest), cells):
            return cell
        words = WORD.findall(rest)
        named = {cell_named(word, cells) for word in words} - {None}
        named = named or {cell_named(LETTER_BEFORE_NAME.sub("", w), cells) for w in words} - {None}
        if named:
            return named.pop() if len(named) == 1 and not DENIAL.match(rest) else None
    return None
