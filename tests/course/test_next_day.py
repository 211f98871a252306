"""A student saves a lesson, stops JupyterLab, and comes back."""

import json

import pytest
from lab import Lab, Server
from playwright.sync_api import expect

LESSON = "02-five-cell.ipynb"


def in_cell(page, index, selector):
    return page.locator(f"[data-windowed-list-index='{index}'] {selector}")


@pytest.mark.slow
def test_a_lesson_opens_with_its_answers_after_a_restart(browser, tmp_path):
    server = Server(tmp_path)
    try:
        lab = Lab(browser, server)
        page = lab.open(LESSON)
        cells = json.loads((lab.folder / LESSON).read_text("utf-8"))["cells"]
        questions = [i for i, cell in enumerate(cells) if "course.ask" in "".join(cell["source"])]
        notebook = page.locator(".jp-Notebook").bounding_box()
        page.locator(".jp-Cell").first.click(position={"x": 20, "y": 20})
        for index in range(questions[2] + 1):
            page.keyboard.press("Shift+Enter")
            if index in questions:
                check = in_cell(page, index, ".fm-next")
                expect(in_cell(page, index, ".fm-asked")).to_be_in_viewport()
                page.wait_for_timeout(1000)  # JupyterLab may still scroll.
                assert 0 < check.bounding_box()["y"] - notebook["y"] < notebook["height"]
        lab.run_all()
        expect(page.get_by_role("button", name="Practise my weakest skill")).to_have_count(1)
        question = in_cell(page, questions[0], ".fm-question")
        question.get_by_label("FS(a)").fill("3")
        question.get_by_label("TE(a)").fill("1")
        question.get_by_label("TE(a)").press("Enter")
        expect(question).to_contain_text("Not yet")
        expect(question.get_by_label("TE(a)")).to_be_focused()
        lab.command("docmanager:save")
        lab.close()
    finally:
        server.stop()

    server = Server(tmp_path)
    try:
        lab = Lab(browser, server)
        page = lab.open(LESSON)
        still = in_cell(page, questions[0], ".jp-OutputArea")
        expect(still).to_contain_text("Your answer: FS(a) = 3; TE(a) = 1")
        expect(page.get_by_text("This is a still copy")).to_have_count(len(questions) + 2)
        assert "Error displaying widget" not in page.content()
        expect(page.get_by_role("button", name="Check", exact=True)).to_have_count(0)
        lab.run_all()
        expect(still.get_by_label("FS(a)")).to_have_value("3")
        expect(page.locator(".fm-question", has_text="Your progress")).to_contain_text("learning")
        assert lab.errors == []
        lab.close()
    finally:
        server.stop()
