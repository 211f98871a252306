"""Generate seeded random circuits of any size, for lessons and benchmarks without a download."""

from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from ..basics.errors import InputError
from ..circuits.circuit import Circuit, Numbered

MAX_CELLS = 10_000_000
NETS_PER_CELL = 1.05
LARGEST_NET = 200
SIZE_EXPONENT = 2.5  # Half the nets have two pins, and the mean is about 4.3, as in adaptec1.
RENT_EXPONENT = 0.6  # A cluster of n cells has about n ** 0.6 nets that leave it.


def random_circuit(cells: int, *, seed: int = 0, unit_areas: bool = True) -> Circuit:
    """Make a circuit of clusters within clusters, with mostly small and local nets.

    Parameters
    ----------
    cells : int
        There are about 1.05 nets and 4.5 pins for each. The cells are listed in random order.
    seed : int
    unit_areas : bool
        If false, most areas are small and a few are up to 20.

    Examples
    --------
    >>> len(fm.random_circuit(1000, seed=1).cell_names)
    1000
    """
    if not isinstance(cells, Integral) or not 2 <= cells <= MAX_CELLS:
        raise InputError(f"cells must be a whole number from 2 to {MAX_CELLS:,}, not {cells!r}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number, 0 or more, not {seed!r}.")
    # Unlike Generator, RandomState gives the same numbers in every version of numpy.
    rng = np.random.RandomState(np.random.PCG64(seed))
    nets = round(NETS_PER_CELL * cells)
    sizes = _power_law(rng, 2, max(2, min(LARGEST_NET, cells // 4)), SIZE_EXPONENT, nets)
    drivers = rng.permutation(nets).astype(np.int64) % cells  # Each cell drives at least one net.
    first, width = _clusters(rng, drivers, sizes, cells)

    # A net takes cells in random steps round its cluster. The steps are too short to repeat one.
    net_start = np.append(0, np.cumsum(sizes))
    net = np.repeat(np.arange(nets), sizes.astype(np.intp))  # intp has 32 bits in a browser.
    walked = np.cumsum(1 + (rng.random_sample(len(net)) * (width // sizes)[net]).astype(np.int64))
    walked -= walked[net_start[:-1]][net]
    places = first[net] + ((drivers - first)[net] + walked) % width[net]
    return Circuit(
        Numbered("o", range(cells)),
        Numbered("n", range(nets)),
        net_start.astype(np.int32),
        rng.permutation(cells).astype(np.int32)[places],
        _power_law(rng, 1, 1 if unit_areas else 20, 1.5, cells),
        np.ones(nets, np.int64),
    )


def _power_law(
    rng: np.random.RandomState, least: int, most: int, exponent: float, count: int
) -> NDArray[np.int64]:
    values = np.arange(least, most + 1, dtype=np.int64)
    odds = values**-exponent
    return rng.choice(values, count, p=odds / odds.sum())


def _clusters(
    rng: np.random.RandomState, drivers: NDArray[np.int64], sizes: NDArray[np.int64], cells: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Choose each net's cluster, a half, quarter, ... of the cells. Return its start and size."""
    deepest = np.log2(np.maximum(cells / np.maximum(sizes, 6), 1)).astype(np.int64)
    climbs = rng.geometric(1 - 2 ** (RENT_EXPONENT - 1), len(sizes)) - 1
    depth = deepest - climbs
    parts = 2 ** np.where(depth < 0, deepest, depth)  # No cluster is larger than the chip.
    part = ((drivers + 1) * parts - 1) // cells
    first = part * cells // parts
    return first, (part + 1) * cells // parts - first
