"""The exported player, with the network cut off."""

import networkx
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from screen import faults
from support import EXERCISES, HOSTILE, hostile_problem, random_netlist, true_cut

import fmteach as fm

FIVE = fm.example("five-cell")
LECTURES = {
    "five-cell": lambda: fm.run_fm(FIVE),
    "seven-node": lambda: fm.run_fm(fm.example("seven-node"), passes=1),
    "kl-six": lambda: fm.run_kl(fm.example("kl-six"), passes=1),
    "ten cells": lambda: fm.run_fm(random_netlist(1, 10, 20), passes=1),
    "ten long names": lambda: fm.run_fm(random_netlist(2, 10, 30, "multiplier_{}"), passes=1),
    "hostile": lambda: fm.run_fm(hostile_problem(), passes=1),
}


@pytest.fixture
def visit(browser, tmp_path):
    """Open the page of a trace. The test fails on any error, or any request but for the page."""
    contexts, trouble = [], []

    def open_page(trace, link="", size=(1366, 768), **options):
        (file,) = fm.slides(trace, tmp_path / "player.html")
        viewport = dict(zip(("width", "height"), size, strict=True))
        options = {"offline": True, "viewport": viewport, "reduced_motion": "reduce"} | options
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("request", lambda r: r.url.startswith(file.as_uri()) or trouble.append(r.url))
        page.on("pageerror", trouble.append)
        page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
        page.goto(file.as_uri() + link)
        page.locator(".fm-player").wait_for()
        return page.locator(".fm-player")

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []


def test_it_steps_offline_and_a_link_points_at_a_step(visit):
    player = visit(FIVE, "#step=6")
    expect(player).to_contain_text("Keep 4 moves")
    player.page.keyboard.press("PageDown")
    expect(player).to_contain_text("Rollback: undo 1 move (e)")
    assert player.page.url.endswith("#step=7")
    player.get_by_role("slider").fill("7")
    expect(player).to_contain_text("Pass 2 of 3, move 1")


def test_phases_light_their_line_of_the_pseudocode(visit):
    player = visit(FIVE, "#phases=1&step=5")
    for phase, line in [
        ("gains", "while"),
        ("choice", "base ←"),
        ("move", "lock"),
        ("update", "update"),
    ]:
        expect(player.locator(".fm-where")).to_contain_text(f"move 2: {phase}")
        expect(player.locator(".fm-code-panel .fm-base")).to_contain_text(line)
        player.press("ArrowRight")


def test_play_runs_to_the_end(visit):
    player = visit(fm.run_fm(FIVE, passes=1))
    player.page.clock.install()
    player.get_by_role("button", name="Play").click()
    player.page.clock.run_for(60_000)
    expect(player.locator(".fm-where")).to_contain_text("rollback")
    expect(player.get_by_role("button", name="Play")).to_be_visible()


@pytest.mark.parametrize(("motion", "glides"), [("reduce", False), ("no-preference", True)])
def test_cells_glide_to_the_other_layout_and_across_unless_motion_is_reduced(visit, motion, glides):
    player = visit(FIVE, reduced_motion=motion)
    press = """button => {
      const cell = document.querySelector('g[data-cell=a]');
      document.getAnimations().forEach((animation) => animation.finish());
      cell.getBoundingClientRect();
      button.click();
      return cell.getAnimations().length > 0;
    }"""
    for name in ("Sides", "Next"):
        assert player.get_by_role("button", name=name, exact=True).evaluate(press) == glides
    assert player.page.url.endswith("#step=2&layout=sides")


def test_ask_the_room_reveals_one_thing_at_a_time(visit):
    player = visit(FIVE, "#ask=1")
    gains = ["1", "−1", "0", "0", "1"]
    for shown in range(6):
        expect(player.locator("td.fm-gain")).to_have_text(gains[:shown] + ["?"] * (5 - shown))
        expect(player.locator("tr.fm-base, g.fm-base")).to_have_count(0)
        expect(player.locator(".fm-chip")).to_have_count(5 if shown == 5 else 0)
        player.press("Space")
    expect(player.locator("tr.fm-base")).to_have_attribute("data-cell", "a")
    player.press("Space")
    expect(player.locator("td.fm-gain")).to_have_text(["−1", "?", "?", "?", "?"])


def test_what_if_works_without_python(visit):
    player = visit(FIVE, "#step=2")
    player.get_by_role("button", name="Move e instead").click()
    player.press("ArrowRight")
    expect(player.locator(".fm-gauge-panel")).to_contain_text("area(A) = 9")


def test_panels_switch_off(visit):
    player = visit(FIVE)
    player.get_by_text("Panels").click()
    player.get_by_role("checkbox", name="chart").uncheck()
    expect(player.locator(".fm-chart-panel")).to_be_hidden()


@pytest.mark.parametrize(("size", "least"), [((1920, 1080), 24), ((1024, 768), 12)])
@pytest.mark.parametrize("name", LECTURES)
def test_lecture_text_is_large_and_nothing_is_clipped(visit, name, size, least):
    layout = "sides" if name.startswith("ten") else "graph"  # Dense graphs have smaller names.
    player = visit(LECTURES[name](), f"#lecture=1&layout={layout}", size)
    expect(player).to_have_css("height", f"{size[1]}px")
    for _ in range(2):
        for _ in range(int(player.get_by_role("slider").get_attribute("max")) + 1):
            assert player.evaluate(faults, least) == []
            player.page.keyboard.press("PageDown")
        player.page.keyboard.press("p")
        player.page.keyboard.press("Home")


FULL_SCREEN = "document.fullscreenElement?.matches('.fm-player')"
NAME_SIZE = "name => parseFloat(getComputedStyle(name).fontSize) * name.getScreenCTM().a"
PROJECTED = EXERCISES | {
    "a chain": fm.Problem.from_networkx(networkx.path_graph(15)),
    "a clique": fm.Problem.from_networkx(networkx.complete_graph(9)),
    "families": fm.Problem.from_networkx(networkx.florentine_families_graph()),
    "larger nets": random_netlist(5, 15, 18),
}


@pytest.mark.parametrize("name", PROJECTED)
def test_names_can_be_read_from_the_back_row(visit, name):
    player = visit(fm.run_fm(PROJECTED[name], passes=1), "#lecture=1&step=2")
    for width, height, least in ((1024, 768, 18), (1920, 1080, 28)):
        player.page.set_viewport_size({"width": width, "height": height})
        player.page.evaluate("new Promise(r => requestAnimationFrame(() => setTimeout(r, 50)))")
        for _ in ("graph", "sides"):
            assert player.locator(".fm-cell text").first.evaluate(NAME_SIZE) >= least
            assert player.evaluate(faults, 10) == []
            player.page.keyboard.press("l")


def test_lecture_mode_goes_full_screen_and_back(visit):
    player = visit(FIVE)
    player.get_by_role("button", name="Lecture").click()
    player.page.wait_for_function(f"() => {FULL_SCREEN}")
    player.page.keyboard.press("f")
    player.page.wait_for_function("() => !document.fullscreenElement")
    expect(player).not_to_have_class("fm-lecture")


def test_a_refused_full_screen_is_said_and_can_be_tried_again(visit):
    player = visit(FIVE)
    player.evaluate("root => { root.requestFullscreen = () => Promise.reject(Error('No.')) }")
    player.get_by_role("button", name="Lecture").click()
    expect(player).to_contain_text("Full screen was refused.")
    expect(player).to_have_css("height", "768px")
    player.evaluate("root => { delete root.requestFullscreen }")
    player.get_by_role("button", name="Full screen").click()
    player.page.wait_for_function(f"() => {FULL_SCREEN}")


def test_no_formula_breaks_in_the_middle(visit):
    player = visit(fm.run_kl(fm.example("kl-six")), size=(700, 768))
    formula = player.locator(".fm-formula", has_text="D(b) + D(f) − 2 c(b, f) = 5 + 1 − 2 × 1 = 4.")
    assert formula.bounding_box()["height"] < 25


def test_it_fits_a_phone(visit):
    player = visit(FIVE, size=(360, 740), has_touch=True, is_mobile=True)
    player.get_by_role("button", name="Next").tap()
    expect(player).to_contain_text("move 2")
    assert player.evaluate(faults, 9) == []
    assert player.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault(visit, scheme):
    player = visit(FIVE, "#step=2", color_scheme=scheme)
    found = Axe().run(player.page).response["violations"]
    assert [v for v in found if v["impact"] in ("serious", "critical")] == []


def test_names_stay_text(visit):
    player = visit(hostile_problem())
    expect(player.get_by_role("status")).to_contain_text(f"Cells {HOSTILE} and e tie at 1")
    assert HOSTILE in player.page.title()
    assert player.page.locator("b:has-text('50%'), i:has-text('_')").count() == 0


def test_a_pass_on_many_cells_plays_as_dots_and_the_chart_leads_to_a_move(visit):
    trace = fm.run_fm(random_netlist(0, 100, 130), passes=1)
    (record,), player = trace.passes, visit(trace)
    tick = player.locator(".fm-plot text[text-anchor=middle]", has_text="40").bounding_box()
    player.page.mouse.click(tick["x"] + tick["width"] / 2, tick["y"] - 30)
    expect(player.locator(".fm-where")).to_contain_text("move 41")
    expect(player.locator(".fm-heading.fm-cut")).to_have_text(
        f"cut {true_cut(trace.problem, record.after(40).side_a)}"
    )
    expect(player.locator(".fm-dots-name")).to_have_text(record.steps[40].cell)
    player.page.clock.install()
    player.get_by_role("button", name="Play").click()
    player.page.clock.run_for(25_000)
    expect(player.locator(".fm-where")).to_contain_text("rollback")
    dots = player.locator(".fm-dots-body[data-side=A]").get_attribute("d").count("M")
    assert dots == len(trace.result)


def test_a_problem_too_large_to_draw_has_tables_and_says_why(visit):
    cells = list(range(45))
    player = visit(fm.run_fm(fm.Problem(cells, [cells] * 450), passes=1))
    expect(player).to_contain_text("too many to draw")
    expect(player.locator("tbody tr")).to_have_count(12)


def test_fractional_gains_have_buckets_and_an_exact_total(visit):
    weights = {"N1": "1/3", "N2": "0.5"}
    problem = fm.Problem(list("abcd"), [["a", "c"], ["b", "d"]], ["a", "b"], weights=weights)
    player = visit(problem)
    expect(player.locator("[data-array=A] .fm-bucket")).to_have_text(["▸0.5b", "1/3a"])
    player.press("ArrowRight")
    player.press("ArrowRight")
    expect(player.locator(".fm-chart-panel .fm-title")).to_have_text("Cumulative gain G = 5/6")


@pytest.mark.slow
def test_the_page_of_a_20_by_20_grid_is_under_a_megabyte(tmp_path):
    problem = fm.Problem.from_networkx(networkx.grid_2d_graph(20, 20))
    assert fm.slides(problem, tmp_path / "grid.html")[0].stat().st_size < 1_000_000
