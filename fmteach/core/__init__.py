"""The algorithm as it is taught, and its trace, in plain Python. Notebooks display this source.

Read it in this order:

1. `netlist`: cells, nets, and a partition of them into two sides.
2. `gains`: the gain of a cell, and the four ways in which a move changes it.
3. `rules`: the window that keeps the sides in balance. `start` draws a partition inside it.
4. `fm`: the loop of a pass, and the loop of passes.
5. `state`: each decision in that loop, with the help of `buckets` and `prefix`.
6. `kl`: Kernighan-Lin, from the same parts.

The rest decides nothing. `problem` holds the input, and `recorder` writes the `trace`.
`following` makes the moves that a person chose.
"""
