import pytest
from playwright.sync_api import expect
from support import HOSTILE, ROOT

import fmteach as fm


def activity(lab, name, code):
    lab.run(f"import fmteach as fm\nw = {code}\nw")
    return lab.page.get_by_role("group", name=name, exact=True)


def press(board, name):
    board.get_by_role("button", name=name, exact=True).click()


def click_cell(board, cell):
    board.locator(f'g[data-cell="{cell}"]').click()


def test_a_practice_pass_with_a_wrong_answer_and_another_tie(lab):
    board = activity(lab, "Practice", 'fm.practice("five-cell")')
    message = board.get_by_role("status")
    board.get_by_label("gain of a").fill("2")
    press(board, "Check")
    expect(message).to_contain_text("Look again at N1")
    press(board, "Hint")
    expect(message).to_contain_text("so N1 adds nothing to FS(a)")
    expect(board.locator('[data-net][data-light="lit"]')).to_have_count(4)
    # The tie rule moves c second. These gains, worked from the definitions, follow e instead.
    rows = [("1 -1 0 0 1", "a"), ("2 -1 -2 -1", "e"), ("2 -1 -2", "b"), ("-2 -2", "c"), ("0", "d")]
    for number, (gains, base) in enumerate(rows, 1):
        expect(board).to_contain_text(f"Pass 1, move {number}")
        board.locator("input").first.fill("")
        lab.page.keyboard.type(gains.replace(" ", "\n") + "\n")
        expect(message).to_contain_text("click the base cell")
        click_cell(board, base)
        if base == "e":
            expect(message).to_contain_text("The tie rule moves cell c, but cell e is as good")
    press(board, "Keep 3")
    expect(message).to_contain_text("A = {e}, and the cut is 1")
    expect(board).to_contain_text("First try: 20 of 21")
    press(board, "Undo")
    expect(board.get_by_role("button", name="Keep 3")).to_be_visible()
    press(board, "New problem")
    expect(board).to_contain_text("First try: 0 of 0")
    assert (lab.value("len(w.problem.cells)"), lab.errors) == ("6", [])


def test_practice_fits_a_small_screen_and_an_enter_too_many_costs_nothing(lab):
    board = activity(lab, "Practice", 'fm.practice("five-cell", ask=["window", "cut"])')
    expect(board.get_by_label("The netlist in writing")).to_contain_text("N1 = {a, b, c}")
    expect(board.get_by_text("window 1 to 11")).to_be_hidden()
    board.locator('g[data-cell="c"]').hover()
    expect(board.locator('[data-net][data-light="lit"]')).to_have_count(2)
    board.locator("input").first.focus()
    lab.page.keyboard.type("1\n11\n3\n")
    expect(board.get_by_text("window 1 to 11")).to_be_visible()
    lab.page.keyboard.type("1\n-1\n0\n0\n1\n")
    expect(board.get_by_role("status")).to_contain_text("click the base cell")
    lab.page.keyboard.press("Enter")
    assert lab.value("w.tally") == "(8, 8)"
    board = activity(lab, "Practice", "fm.practice(fm.Problem(range(30), [range(30)]))")
    assert board.bounding_box()["height"] < 600


def test_free_play_compares_with_fm_and_the_optimum(lab):
    board = activity(lab, "Free play", 'fm.free_play("five-cell")')
    click_cell(board, "a")
    expect(board.get_by_role("status")).to_contain_text("the cut went from 3 to 2")
    click_cell(board, "b")
    expect(board.get_by_role("status")).to_contain_text("out of balance: area(A) = 0, below 1")
    press(board, "Compare")
    results = board.get_by_role("table", name="Results").locator("tbody tr")
    expect(results).to_have_text(["Your best2Show", "FM1Show", "Optimum1Show"])
    press(board, "Show: Optimum")
    expect(board).to_contain_text("Free play: cut 1")
    press(board, "Show by sides")
    expect(board.get_by_role("button", name="Show as a graph")).to_be_visible()
    assert (lab.value("w.side_a, w.best_cut"), lab.errors) == ("(('e',), 2)", [])


def test_the_five_cell_problem_is_built_in_the_editor(lab):
    board = activity(lab, "Editor", 'fm.editor("book.toml")')
    nets = "N1: a b c\nN2: a b\nN3: a d\nN4: a e\nN5: c d"
    board.get_by_label("Nets").press_sequentially(nets)
    board.get_by_label("Areas").fill("a=2 b=-4")
    expect(board).to_contain_text('cell "b" has a negative area')
    expect(board.get_by_label("Nets")).to_have_value(nets)
    board.get_by_label("Areas").fill("a=2 b=4 d=4 e=5")
    board.get_by_label("Its value").fill("0.375")
    board.get_by_label("Title").fill(HOSTILE)
    expect(board.get_by_role("status")).to_contain_text("1 ≤ area(A) ≤ 11")
    click_cell(board, "a")
    click_cell(board, "b")
    expect(board.get_by_label("Start on the first side")).to_have_value("a b")
    moves = "[step.cell for step in fm.run_fm(w.problem).passes[0].steps]"
    assert lab.value(moves) == "['a', 'c', 'b', 'd', 'e']"
    (lab.folder / "book.toml").write_bytes((ROOT / "data" / "seven-node.toml").read_bytes())
    press(board, "Save")
    expect(board.get_by_role("status")).to_contain_text("book.toml exists")
    assert fm.load(lab.folder / "book.toml") == fm.example("seven-node")
    press(board, "Replace it")
    expect(board.get_by_role("status")).to_contain_text("Saved book.toml")
    assert fm.load(lab.folder / "book.toml") == fm.example("five-cell").replace(title=HOSTILE)


def test_a_cell_is_dragged_in_the_editor_and_its_place_is_saved(lab):
    board = activity(lab, "Editor", 'fm.editor("five-cell", file="dragged.toml")')
    cell = board.locator('g[data-cell="e"] .fm-body')
    cell.hover()
    box, below = cell.bounding_box(), board.locator('g[data-cell="b"] .fm-body').bounding_box()
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + box["width"] / 2, below["y"] + below["height"] / 2, steps=4)
    lab.page.mouse.up()
    press(board, "Save")
    expect(board.get_by_role("status")).to_contain_text("Saved dragged.toml")
    saved, five = fm.load(lab.folder / "dragged.toml"), fm.example("five-cell")
    assert saved.positions["e"] == pytest.approx(
        (five.positions["e"][0], five.positions["b"][1]), abs=0.05
    )
    assert (saved, saved.positions["a"], lab.errors) == (five, five.positions["a"], [])


def test_typing_outlives_a_second_run_and_a_dead_kernel_is_reported(lab):
    board = activity(lab, "Editor", 'fm.editor("five-cell", file="draft.toml")')
    lab.page.once("dialog", lambda dialog: dialog.accept())
    press(board, "Clear")
    expect(board.get_by_label("Areas")).to_have_value("")
    board.get_by_label("Nets").fill("x z")
    press(board, "Save")
    expect(board.get_by_role("status")).to_contain_text("Saved draft.toml")
    board.get_by_label("Nets").fill("x y")
    board.get_by_label("Start on the first side").fill("A = {x}")
    expect(board.get_by_role("status")).to_contain_text("2 cells, 1 net")
    lab.run_all()
    assert lab.value("w.problem.cells, w.problem.start") == "(('x', 'y'), ('x',))"
    expect(board.get_by_label("Nets")).to_have_value("x y")
    lab.restart()
    press(board, "Save")
    expect(board.get_by_role("status")).to_contain_text("Python does not answer")


def test_too_large_a_problem_is_refused():
    with pytest.raises(fm.InputError, match="too many to move by hand"):
        fm.practice(fm.Problem(range(41), []))


SCROLLING = """root => [root, ...root.querySelectorAll("div")].filter((box) =>
  getComputedStyle(box).overflow != "visible" &&
  (box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1)).length"""


def test_ten_cells_as_in_an_exam_fit_a_small_screen_and_unchanged_gains_are_filled_in(lab):
    problem = fm.random_problem(1, 10)
    first = fm.run_fm(problem).passes[0]
    board = activity(lab, "Practice", "fm.practice(fm.random_problem(1, 10), ask=['G', 'cut'])")
    board.get_by_label("Fill in the gains").check()
    room, free = lab.page.locator(".jp-Notebook").bounding_box()["height"], set(problem.cells)
    board.get_by_label("the cut").fill(str(first.start_cut))
    press(board, "Check")
    touched = free
    for step in first.steps:
        asked = sorted(touched & free)
        expect(board.locator("input[aria-label^='gain of']")).to_have_count(len(asked))
        for cell in asked:
            board.get_by_label(f"gain of {cell}").fill(str(step.before.gains[cell].gain))
        assert board.evaluate(SCROLLING) == 0 and board.bounding_box()["height"] < room
        if asked:
            press(board, "Check")
        press(board, f"Move {step.cell}")
        board.get_by_label("G", exact=True).fill(str(step.cumulative))
        board.get_by_label("the cut").fill(str(step.cut))
        press(board, "Check")
        expect(board.get_by_label("the cut")).to_have_count(0)
        free = free - {step.cell}
        touched = {cell for net in problem.nets if step.cell in net.cells for cell in net.cells}
    press(board, f"Keep {first.keep}")
    assert board.evaluate(SCROLLING) == 0 and board.bounding_box()["height"] < room


def test_the_editor_starts_a_practice_of_what_was_pasted(lab):
    board = activity(lab, "Editor", "fm.editor()")
    board.locator("textarea").fill("Nets: N1 = {a, b, c}, N2 = {b, d}. Start: A = {a, d}.")
    expect(board.locator("textarea")).to_have_value("N1 = {a, b, c}\nN2 = {b, d}")
    press(board, "Practise")
    practice = lab.page.get_by_role("group", name="Practice", exact=True)
    expect(practice).to_contain_text("A = {a, d}, B = {b, c}")
