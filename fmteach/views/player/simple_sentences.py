"""One sentence for each step, for a reader who has met the cut but neither gains nor G."""

from ...basics.exact import show
from ...basics.words import counted
from ...core.trace import Pass, Step, Trace
from ..narration import blocked_rivals, called, destination, move_noun


def coming_move(trace: Trace, step: Step) -> str:
    old, new, who = show(step.before.cut), show(step.cut), called(step.moved)
    what = f"{who} swap sides" if step.pairs else f"{who} moves to {destination(trace, step)}"
    if step.cut < step.before.cut:
        return f"Next, {what}, which lowers the cut from {old} to {new}."
    if step.cut == step.before.cut:
        return f"Next, {what}, which leaves the cut at {old}."
    loss = f"{what} next, though that raises the cut from {old} to {new}."
    rivals = blocked_rivals(step)
    if rivals and step.before.gains[rivals[0]].gain > step.gain:
        return f"Moving {called(rivals[0])} would make the sides too unequal, so {loss}"
    return f"No other {move_noun(trace)} is better, so {loss}"


def best_point(trace: Trace, record: Pass) -> str:
    noun = move_noun(trace)
    over = f"No {noun} is left"
    if not record.best:
        return f"{over}, and the sides were never in balance."
    if not record.keep:
        return f"{over}, and the cut never fell below the {show(record.cut)} that it started at."
    return f"{over}, and the best cut, {show(record.cut)}, came after {noun} {record.keep}."


def going_back(trace: Trace, record: Pass) -> str:
    noun, undone = move_noun(trace), len(record.steps) - record.keep
    if not undone:
        what = "Nothing has to be undone"
    elif not record.keep:
        what = f"Every {noun} of this pass is undone"
    else:
        what = (
            f"The last {noun} is undone"
            if undone == 1
            else f"The last {counted(undone, noun)} are undone"
        )
    cut = f"a cut of {show(record.cut)}"
    if record is not trace.passes[-1]:
        return f"{what}, and a new pass starts from {cut}, with every cell free to move again."
    return f"{what}, and the run ends with {cut if trace.balanced else 'the sides out of balance'}."
