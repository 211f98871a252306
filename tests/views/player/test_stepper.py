"""The stepper in real JupyterLab."""

import pytest
from playwright.sync_api import expect
from screen import faults

import fmteach as fm

FIVE = 'import fmteach as fm\nw = fm.stepper(fm.run_fm(fm.example("five-cell")))\nw'


def rows(player):
    return [" ".join(row.split()) for row in player.locator("tbody tr").all_inner_texts()]


def buckets(player, side):
    filled = player.locator(f"[data-array={side}] .fm-bucket:has(.fm-chip)")
    return [" ".join(row.split()) for row in filled.all_inner_texts()]


def side_a(player):
    return [cell.get_attribute("data-cell") for cell in player.locator(".fm-cell.fm-A").all()]


def test_five_cell_to_its_rollback_by_keyboard(lab):
    player = lab.run(FIVE).locator(".fm-player")
    sentence = player.get_by_role("status")
    expect(sentence).to_contain_text("a and e tie at 1")
    player.press("ArrowRight")
    expect(player).to_be_focused()
    expect(sentence).to_contain_text("b has the highest gain, 2, but moving it would leave")
    assert rows(player)[:3] == ["a 1 2 −1 locked", "b 2 0 2 blocked", "c 0 1 −1 base"]
    # The first move changes c by N1 and then e by N4, so e is the newer in their bucket.
    assert (buckets(player, "A"), buckets(player, "B")) == (["▸ 2 b"], ["▸ −1 e c", "−2 d"])
    expect(player.locator(".fm-code-panel .fm-base")).to_contain_text("highest gain")
    expect(player.locator(".fm-gauge-panel")).to_contain_text("area(A) = 4")
    player.locator('g[data-cell="b"]').focus()
    expect(player.locator('[data-light="fs"] text')).to_have_text(["N1", "N2"])
    for _ in range(4):
        lab.page.keyboard.press("ArrowRight")
    expect(sentence).to_contain_text("after moves 1, 3 and 4. Keep 4 moves")
    expect(player.locator(".fm-plot > svg")).to_have_attribute(
        "aria-label", "G after each move so far: 1, 0, 1, 1, 0"
    )
    assert side_a(player) == ["c", "d", "e"]
    lab.page.keyboard.press("ArrowRight")
    expect(sentence).to_contain_text("Rollback: undo 1 move (e)")
    assert side_a(player) == ["c", "d"]
    assert player.evaluate(faults, 11) == []
    notebook = lab.page.locator(".jp-Notebook").bounding_box()
    assert player.bounding_box()["height"] < notebook["height"]
    assert (lab.page.locator(".jp-Cell").count(), lab.errors) == (1, [])


@pytest.mark.slow
def test_picture_sentence_and_next_share_the_screen_and_stay_put(lab):
    problems = ["'five-cell'", "netlist(25, 32)", "netlist(120, 150)"]
    netlist = """import random, fmteach as fm
def netlist(cells, nets):
    rng = random.Random(cells)
    pins = [rng.sample(range(cells), rng.choice([2, 3])) for _ in range(nets)]
    return fm.run_fm(fm.Problem(list(range(cells)), pins), passes=1)"""
    page = lab.run(netlist, *(f"fm.stepper({problem}, show='all')" for problem in problems))
    expect(page.locator(".fm-player")).to_have_count(3)
    places = """root => ['.fm-picture', '.fm-sentence', '.fm-next'].map((part) => {
      const { top, bottom, left, right } = root.querySelector(part).getBoundingClientRect();
      const origin = root.getBoundingClientRect().top;
      return [top - origin, bottom - origin, left, right].map(Math.round);
    })"""
    for width in (1366, 1024):
        page.set_viewport_size({"width": width, "height": 768})
        room = page.locator(".jp-Notebook").bounding_box()["height"]
        for cell in range(1, 4):
            lab.page.evaluate("(i) => jupyterapp.shell.currentWidget.content.scrollToItem(i)", cell)
            player = page.locator(f"[data-windowed-list-index='{cell}'] .fm-player")
            player.get_by_role("button", name="First").click()
            first = player.evaluate(places)
            assert max(bottom for _, bottom, _, _ in first) < room
            for key in ("ArrowRight", "p", "ArrowRight", "ArrowRight", "End", "p"):
                player.press(key)
                assert player.evaluate(places) == first


def test_a_lesson_brings_in_its_own_panels(lab):
    player = lab.run("import fmteach as fm\nw = fm.stepper('five-cell', show=[])\nw").locator(
        ".fm-player"
    )
    expect(player.get_by_role("status")).to_have_text(
        "Next, a moves to B, which lowers the cut from 3 to 2."
    )
    expect(player.locator(".fm-panel:visible")).to_have_count(1)
    assert player.bounding_box()["height"] < 768 / 2  # A lesson's opening words fit above it.
    lab.value("setattr(w, 'show', ['gains'])")
    expect(player.locator("thead th")).to_have_text(["cell", "gain", "status"])
    player.press("ArrowRight")
    expect(player.get_by_role("status")).to_contain_text("the cut went from 3 to 2. b has")
    player.get_by_role("button", name="Sides").click()
    assert lab.value("w.picture_layout") == "'sides'"
    lab.value("setattr(w.layout, 'width', '700px')")
    expect(player).to_have_css("width", "700px")


def test_position_links_to_ipywidgets_and_steppers_do_not_interfere(lab):
    link = "from ipywidgets import *\ns = IntText()\nlink((s, 'value'), (w, 'position'))\ns"
    page = lab.run(FIVE, link, "fm.stepper(fm.run_kl(fm.example('kl-six')))")
    first, second = page.locator(".fm-player").nth(0), page.locator(".fm-player").nth(1)
    second.get_by_role("button", name="Next").click()
    expect(second).to_contain_text("The best pair is (c, e)")
    expect(first).to_contain_text("move 1")
    first.get_by_role("button", name="Last").click()
    expect(page.locator(".widget-text input")).to_have_value(lab.value("w.last_position"))
    lab.value("setattr(s, 'value', 2)")
    expect(first).to_contain_text("Pass 1 of 3, move 3")
    expect(second).to_contain_text("swap 2")


def test_what_if_follows_the_other_cell_and_steps_need_no_kernel(lab):
    player = lab.run(FIVE).locator(".fm-player")
    player.get_by_role("button", name="Move e instead").click()
    expect(player.get_by_role("status")).to_contain_text("e was chosen")
    assert lab.value("w.trace.passes[0].steps[0].area_a") == "11"
    player.get_by_role("button", name="Original run").click()
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    player.press("PageDown")
    expect(player).to_contain_text("move 2")


def test_lecture_mode_fills_the_screen_in_the_dark_theme(lab):
    player = lab.run(FIVE).locator(".fm-player")
    lab.page.set_viewport_size({"width": 1920, "height": 1080})
    try:
        lab.command("apputils:change-theme", theme="JupyterLab Dark")
        expect(player).to_have_css("color", "rgb(238, 238, 238)")
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")
    expect(player).to_have_css("background-color", "rgb(255, 255, 255)")
    player.get_by_role("button", name="Lecture").click()
    lab.page.wait_for_function("document.fullscreenElement?.matches('.fm-player')")
    expect(player).to_have_css("width", "1920px")
    lab.page.keyboard.press("Space")
    expect(player).to_contain_text("move 2")
    assert player.evaluate(faults, 24) == []
    lab.page.keyboard.press("Escape")
    expect(player).not_to_have_css("width", "1920px")
    lab.page.wait_for_function("!document.fullscreenElement")


def test_an_untrusted_notebook_shows_the_picture(lab):
    page = lab.open("02-five-cell.ipynb")
    page.wait_for_function("document.querySelector('.jp-OutputArea img')?.naturalWidth > 0")
    assert "model not found" not in page.content()


def test_a_student_who_predicts_is_shown_no_answer(lab):
    player = lab.run("import fmteach as fm\nfm.stepper('five-cell', ask=True)").locator(
        ".fm-player"
    )
    expect(player.get_by_role("button", name="Predict")).to_have_attribute("aria-pressed", "true")
    player.get_by_role("button", name="Show all gains").click()
    expect(player.locator("td.fm-gain")).to_have_text(["1", "−1", "0", "0", "1"])
    expect(player.locator("tr.fm-base, g.fm-base")).to_have_count(0)
    player.get_by_role("slider").fill("5")
    expect(player.get_by_role("status")).to_contain_text("How many moves does it keep?")
    expect(player.locator(".fm-kept, .fm-keep, .fm-tie, .fm-undone")).to_have_count(0)
    player.get_by_role("button", name="Next").click()
    expect(player.get_by_role("status")).to_contain_text("Keep 4 moves")


def test_the_still_picture_of_such_a_stepper_has_no_ring_and_no_chart():
    still = fm.stepper("five-cell", ask=True).picture()
    assert still.png() == fm.draw(fm.example("five-cell")).png()
