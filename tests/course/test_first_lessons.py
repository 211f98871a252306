"""The numbers and answers of lessons 0 to 4, from the definitions and the published examples."""

from itertools import combinations

from asking import is_question
from support import true_cut

import fmteach as fm
from fmteach.course.schematic import GATES, SIGNALS


def gain(problem, side_a, cell):
    return true_cut(problem, side_a) - true_cut(problem, set(side_a) ^ {cell})


def area(problem, cells):
    return sum(problem.areas[cell] for cell in cells)


def subsets(cells, sizes):
    return [set(some) for size in sizes for some in combinations(cells, size)]


def questions(it):
    return [shown for shown in it.shown if is_question(shown)]


def accepted(question, entries):
    return [entry for entry in entries if question.check(entry)]


def test_start(lesson):
    it = lesson("00-start")
    problem, result = it["problem"], fm.run_fm(it["problem"]).result
    it.says("from 9 nets to 1, with four cells on each side")
    assert (true_cut(problem, problem.start), true_cut(problem, result)) == (9, 1)
    assert len(result) == len(problem.cells) - 4 == 4
    (question,) = questions(it)
    other = question._attempt.posed.moment.problem
    left = {cell: true_cut(other, set(other.start) ^ {cell}) for cell in other.cells}
    assert true_cut(other, other.start) == 3
    assert accepted(question, other.cells) == [cell for cell in left if left[cell] <= 1]


def test_the_schematic_is_the_netlist_of_lesson_1(lesson):
    def gates_on(wires):
        ends = [end for wire in wires for end in (wire[0], wire[-1])]
        pins = {g: {(x, y), (x - 50, y - 10), (x - 50, y + 10)} for g, (_, (x, y)) in GATES.items()}
        return tuple(gate for gate in GATES if pins[gate].intersection(ends))

    drawn = {name: gates_on(wires) for name, (_, wires) in SIGNALS.items()}
    nets = {net.name: net.cells for net in lesson("01-cuts-gains-balance")["adder"].nets}
    assert drawn == nets | {"sum": ("g3",), "cout": ("g5",)}


def test_cuts_gains_and_balance(lesson):
    it = lesson("01-cuts-gains-balance")
    adder, seven = it["adder"], it["problem"]
    it.says(f"Here it is {true_cut(adder, adder.start)}: net p")
    it.says("FS(b) = 2, TE(b) = 2", f"Δg(b) = {gain(seven, seven.start, 'b')}.")
    assert [n.name for n in seven.nets if "b" in n.cells] == ["n1", "n2", "n4", "n5"]
    it.says("the window 3.5 ± 1", "Here area(A) is 4.", "would make area(A) = 5")
    assert (seven.window, area(seven, seven.start)) == ((2.5, 4.5), 4)
    it.says("The best gain belongs to c", "moves b and then g", "cut size from 3 to 2")
    assert [cell for cell in seven.cells if gain(seven, seven.start, cell) > 0] == ["c"]
    assert [step.cell for step in fm.run_fm(seven).passes[0].steps[:3]] == ["b", "g", "a"]
    assert [true_cut(seven, side) for side in ("abde", "ade", "adeg", "deg")] == [3, 3, 3, 2]
    assert "34 years" in questions(it)[1]._attempt.posed.why
    assert round(2**30 / (365.25 * 24 * 3600)) == 34


def test_five_cells(lesson):
    it = lesson("02-five-cell")
    five, six = it["problem"], fm.example("six-cell")
    forces, _, next_gain, base, keep, shortest, better, _ = questions(it)
    it.says("total area is 16, the largest cell has area 5", "1 ≤ area(A) ≤ 11")
    assert (area(five, five.cells), max(five.areas.values()), five.window) == (16, 5, (1, 11))
    it.says("a and e tie", f"a leaves {area(five, 'b')},", f"would leave {area(five, 'abe')}.")
    assert [cell for cell in five.cells if gain(five, "ab", cell) > 0] == ["a", "e"]
    assert forces.answer == {"FS(a)": "2", "TE(a)": "1"}
    assert next_gain.check(max(gain(five, "b", cell) for cell in "cde"))
    assert accepted(base, six.cells) == ["c1"]
    assert (gain(six, ["c1", "c6"], "c1"), area(six, ["c6"])) == (1, 5)
    assert accepted(keep, range(7)) == [2, 4]
    sides = ["b", "bc", "c", "cd", "cde"]
    assert [true_cut(five, "ab") - true_cut(five, side) for side in sides] == [1, 0, 1, 1, 0]
    assert [area(five, sides[m - 1]) for m in (1, 3, 4)] == [4, 1, 5]
    assert accepted(shortest, sides) == ["b"]
    every = subsets(five.cells, range(6))
    lower = [a for a in every if true_cut(five, a) < 2 and 1 <= area(five, a) <= 11]
    assert accepted(better, every) == lower
    assert [true_cut(five, record.result) for record in it["trace"].passes] == [2, 1, 1]


def test_seven_nodes(lesson):
    it = lesson("03-seven-node")
    seven, trace = it["problem"], it["trace"]
    second, last, blocked, _, smaller, _ = questions(it)
    it.says("1 and 2 tie with gain 3", "keeps four moves, and the cut size falls from 6 to 3")
    assert [gain(seven, "12", cell) for cell in "12"] == [3, 3]
    assert (trace.passes[0].keep, true_cut(seven, "12"), true_cut(seven, "34")) == (4, 6, 3)
    assert (second.answer, last.answer, blocked.answer) == ("4", "2, 3", "1, 2")
    it.says("That pass ends with a cut size of 2")
    assert true_cut(seven, fm.run_fm(seven, 1, tie="last").result) == 2
    end = it["strict"].passes[0].steps[-1].after
    assert (set(end.locked), area(seven, [*end.side_a, "7"])) == (set("123456"), 5)
    few = subsets(seven.cells, [1, 2, 3])
    assert accepted(smaller, few) == [side for side in few if true_cut(seven, side) == 1]
    assert set(trace.result) == set("123456")


def test_practice_accepts_either_cell_of_the_tie(lesson):
    it = lesson("04-practice")
    neighbours, first, _ = questions(it)
    nets = [net for net in fm.example("six-cell").nets if "c4" in net.cells]
    assert neighbours.check({cell for net in nets for cell in net.cells} - {"c4"})
    book = it["book"]
    legal = [c for c in book.cells if 0.5 <= area(book, {"a", "d"} ^ {c}) <= 6.5]
    highest = max(gain(book, "ad", cell) for cell in legal)
    best = [cell for cell in legal if gain(book, "ad", cell) == highest]
    assert accepted(first, book.cells) == best and len(best) == 2
