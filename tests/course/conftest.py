import ast
import io
import re
import shutil
import subprocess
import tomllib
import zipfile

import nbformat
import pytest
from asking import is_question
from support import ROOT


class Lesson:
    """A notebook's code, run here with `answers` typed into its exercises in order."""

    def __init__(self, name, answers=()):
        self.cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
        self.prose = " ".join(cell.source for cell in self.cells)
        stem = re.search(r'ask\("(.*?)/', self.prose)
        if stem:  # The words of its questions count too.
            self.prose += str(
                tomllib.loads((ROOT / f"data/questions/{stem[1]}.toml").read_text("utf-8"))
            )
        self.names, self.shown, self.verdicts = {}, [], []
        answers = list(answers)
        for cell in self.cells:
            is_timing = "def seconds" in cell.source
            if cell.cell_type != "code" or is_timing:
                continue
            body = ast.parse(cell.source).body
            if is_exercise := cell.source.startswith("answer = "):
                body[0] = ast.parse(f"answer = {answers.pop(0)}").body[0]
            last = body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None)
            exec(compile(ast.Module(body, []), name, "exec"), self.names)
            value = eval(ast.unparse(last), self.names)
            (self.verdicts if is_exercise else self.shown).append(value)
        assert not answers

    def __getitem__(self, name):
        return self.names[name]

    @property
    def answers(self):
        """The right answer to each question, with the values of a row joined by spaces."""
        answers = (shown.answer for shown in self.shown if is_question(shown))
        return [" ".join(one.values()) if isinstance(one, dict) else one for one in answers]

    def says(self, *phrases):
        """Fail if the prose no longer has these words, whose numbers the caller pins."""
        assert [phrase for phrase in phrases if phrase not in self.prose] == []


@pytest.fixture(scope="session")
def lesson():
    return Lesson


@pytest.fixture(scope="session")
def solved():
    """The worked solutions, and what their checks said."""
    return Lesson("solutions/08-write-your-own-fm")


def notebooks_at(commit, tmp_path_factory):
    """The notebooks of a release, from the repository's history."""
    command = ["git", "-C", ROOT, "archive", "--format=zip", commit, "notebooks"]
    if not shutil.which("git") or (done := subprocess.run(command, capture_output=True)).returncode:
        pytest.skip(f"commit {commit} is not in this copy's git history")
    folder = tmp_path_factory.mktemp("release")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return folder / "notebooks"


@pytest.fixture(scope="session")
def first_release(tmp_path_factory):
    return notebooks_at("f1a2e46", tmp_path_factory)


@pytest.fixture(scope="session")
def second_release(tmp_path_factory):
    return notebooks_at("f0f72d6", tmp_path_factory)
