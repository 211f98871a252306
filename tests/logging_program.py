"""An FM program that prints a move log. It works from the definitions, by brute force."""

import random

from support import true_cut


class Program:
    """With `skips`, it sometimes passes over the best cell or ends a pass early."""

    def __init__(self, problem, seed=0, skips=False):
        self.problem, self.rng, self.skips = problem, random.Random(seed), skips
        self.passed_over, self.ended_early = [], []  # Line numbers.

    def distance(self, side_a):
        low, high = self.problem.window
        area = sum(self.problem.areas[cell] for cell in side_a)
        return max(low - area, area - high, 0)

    def gain(self, side_a, cell):
        return true_cut(self.problem, side_a) - true_cut(self.problem, side_a ^ {cell})

    def legal_gains(self, side_a, free):
        limit = self.distance(side_a)
        after = {cell: self.distance(side_a ^ {cell}) for cell in free}
        return {c: self.gain(side_a, c) for c in free if after[c] == 0 or after[c] < limit}

    def right_prefixes(self, sides):
        cuts = {m: true_cut(self.problem, a) for m, a in enumerate(sides) if not self.distance(a)}
        return [m for m, cut in cuts.items() if cut == min(cuts.values())] or [0]

    def run(self, passes=3):
        """Return the lines. `states` gets each line's side A, free cells and earlier sides."""
        lines, self.states = [], []
        side_a = set(self.problem.start)

        def log(text):
            lines.append(text)
            self.states.append((sides[-1], list(free), list(sides)))

        for _ in range(passes):
            sides, free = [side_a], list(self.problem.cells)
            log(" ".join(["start", *sorted(side_a)]))
            while gains := self.legal_gains(sides[-1], free):
                if self.skips and self.rng.random() < 0.15:
                    self.ended_early.append(len(lines) + 1)
                    break
                best = [cell for cell in gains if gains[cell] == max(gains.values())]
                cell = self.rng.choice(list(gains) if self.skips else best)
                log(f"move {cell} {gains[cell]}")
                if cell not in best:
                    self.passed_over.append(len(lines))
                free.remove(cell)
                sides.append(sides[-1] ^ {cell})
            keep = self.rng.choice(self.right_prefixes(sides))
            log(f"keep {keep}")
            side_a = sides[keep]
        self.cut = true_cut(self.problem, side_a)
        return lines
