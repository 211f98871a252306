"""The browser's painter, by itself on a blank page."""

import networkx as nx
import pytest

import fmteach as fm
from fmteach.views import assets
from fmteach.views.pictures.layouts import Style
from fmteach.views.pictures.picture_data import scene_data

MOUNT = """([scene, view]) => {
  window.heard = [];
  const hear = (name) => [name, (number) => heard.push([name, number])];
  window.picture = makePicture(scene, Object.fromEntries(["onPick", "onPickNet"].map(hear)));
  document.querySelector(".fm").append(picture.svg);
  picture.show(view);
}"""


@pytest.fixture
def page(browser):
    page = browser.new_page()
    body = '<body class="fm-dark"><div class="fm" style="height:600px"></div>'
    page.set_content(f"<style>{assets.style()}</style>{body}<script>{assets.script()}</script>")
    yield page
    page.close()


def test_cells_and_nets_can_be_picked_and_the_cut_hidden(page):
    page.evaluate(MOUNT, [scene_data(fm.example("five-cell")), {"sides": "AABBB"}])
    assert page.locator(".fm-net.fm-cut").evaluate_all("all => all.map(n => n.dataset.net)") == [
        "N1",
        "N3",
        "N4",
    ]
    page.locator("[data-cell=d]").click()
    page.locator("[data-net=N3] text").click()
    assert page.evaluate("heard") == [["onPick", 3], ["onPickNet", 2]]
    page.evaluate("picture.show({sides: 'AABBB', hideCut: true, base: [0]})")
    assert page.locator(".fm-net.fm-cut, .fm-line.fm-cut").count() == 0
    ring = page.locator("[data-cell=a] .fm-ring").evaluate("e => getComputedStyle(e).stroke")
    assert ring == "rgb(238, 238, 238)"


def test_cells_glide_to_the_other_layout(page):
    problem = fm.example("five-cell")
    page.evaluate(MOUNT, [scene_data(problem), {"sides": "AABBB"}])
    gliding = """scene => {
      const cell = document.querySelector("[data-cell=e]");
      cell.getBoundingClientRect();
      picture.setScene(scene);
      return cell.isConnected && cell.getAnimations().length;
    }"""
    assert page.evaluate(gliding, scene_data(problem, Style("sides")))


def test_a_dot_is_named_under_the_pointer(page):
    problem = fm.Problem.from_networkx(nx.grid_2d_graph(8, 8))
    scene = scene_data(problem)
    page.evaluate(MOUNT, [scene, {"sides": "AB" * 32}])
    on_screen = "at => new DOMPoint(...at).matrixTransform(picture.svg.getScreenCTM()).toJSON()"
    at = page.evaluate(on_screen, scene["cells"][19]["at"])
    page.mouse.click(at["x"] + 2, at["y"])
    assert page.locator(".fm-dots-name").all_text_contents() == ["(2, 3)"]
    assert page.evaluate("heard") == [["onPick", 19]]
