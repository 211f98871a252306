"""Trying a question as a student would. This also runs in a notebook's kernel."""

from fmteach.course.progress import Progress
from fmteach.course.questions.widget import Question


def wrong_entries(box, right):
    """Some things that can be typed in `box`, not all of which can be right."""
    if box.kind == "number":
        return [right + 1 + box.within, right - 100 - box.within]
    if box.kind == "word":
        return box.options or ["certainly not this"]
    return [[option] for option in box.options] or [["certainly not this"]]


def audit(question):
    """Nothing is told before a try, a wrong answer is refused, and every right one accepted."""
    posed = question._attempt.posed
    assert not any(question._reply[key] for key in ("hints", "offer", "worked", "afterwards"))
    label, box = next(iter(posed.boxes.items()))
    first = posed.right[0]
    wrong = [
        first | {label: entry}
        for entry in wrong_entries(box, first[label])
        if all(box.read(entry) != right[label] for right in posed.right)
    ]
    assert wrong, f"any answer is right: {question}"
    assert not question.check(wrong[0]), question
    assert question._reply["hints"] and not question._reply["worked"], f"no hint: {question}"
    for right in posed.right:
        typed = {label: posed.boxes[label].written(value) for label, value in right.items()}
        assert question.check(typed), (question, typed)
    assert question._reply["worked"]


def is_question(shown):
    return isinstance(shown, Question) and not isinstance(shown, Progress)


def audit_all(results, expected):
    questions = [result for result in results.values() if is_question(result)]
    assert len(questions) == expected, "a question must be the last expression of its own cell"
    for question in questions:
        audit(question)
        for _ in range(3 if question._endless else 0):
            question._act("another", [])
            audit(question)
