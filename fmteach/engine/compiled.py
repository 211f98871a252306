"""Compile functions with numba, and cache the compiled code.

Kernels and their helpers allocate no memory, so numba's reference counting (`_nrt`) is off. Then
calls to small functions cost no time, and compilation is much faster.
"""

import inspect
import sys
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic, register_jitable

F = TypeVar("F", bound=Callable[..., Any])
OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INCLUDED = ("compiled", "graph", "state", "buckets", "moves")  # Kernels of other files use these.
CHECKSUM = zlib.crc32(b"".join(Path(__file__).with_stem(name).read_bytes() for name in INCLUDED))


def _quick_cache(function: Any) -> Any:
    """Make a cache that loads a kernel without importing the compiler, which saves half a second.

    It uses numba's private cache class, and raises an error if that class has changed.
    """
    from numba.core.caching import FunctionCache

    for name in ("load_overload", "_load_overload", "_index_key"):
        inspect.signature(getattr(FunctionCache, name)).bind("self", "signature", "context")

    class QuickCache(FunctionCache):
        def load_overload(self, signature: Any, context: Any) -> Any:
            cache: Any = super()
            with suppress(Exception):  # If the file is damaged, the kernel is compiled again.
                return cache._load_overload(signature, context)
            with suppress(OSError):
                cache.flush()
            return None

        def _index_key(self, signature: Any, codegen: Any) -> Any:
            """Add the shared files to the key. numba checks only the kernel's own file."""
            return cast(Any, super())._index_key(signature, codegen), CHECKSUM

    return cast(Any, QuickCache)(function)


def kernel(function: F) -> F:
    """Compile `function` on its first call, keep the code on disk, and run it without the GIL."""
    jit = partial(cast(Any, numba.njit), nogil=True, **OPTIONS)
    # The cache does not record whether bounds were checked, so checked code stays out of it.
    if cast(Any, numba.config).BOUNDSCHECK:
        return cast(F, jit(function))
    try:
        compiled = jit(function, cache=True)
    except RuntimeError:  # No folder is writable, so each process compiles for itself.
        return cast(F, jit(function))
    with suppress(ImportError, AttributeError, TypeError):  # Then numba's own cache is used.
        compiled._cache = _quick_cache(function)
    return cast(F, compiled)


def helper(function: F) -> F:
    """Let kernels call `function`, which is compiled into them."""
    register: Any = register_jitable
    return cast(F, register(forceinline=True, **OPTIONS)(function))


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], signature.args[1], numba.intp)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        flags = [
            cgutils.int32_t(flag) for flag in (0, 3, 1)
        ]  # A read, of data, that stays in the cache.
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(flag.type for flag in flags)])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *flags])

    return numba.void(array, index), emit


# `prefetch(array, index)` starts to load an item that is needed soon. It changes no result.
prefetch: Callable[[Any, Any], None] = cast(Any, intrinsic)(_prefetch)


class _CompileNotice(event.Listener):
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted

    def on_start(self, _: object) -> None:
        if self.wanted:
            print("Compiling the engine, which happens only once...", file=sys.stderr, flush=True)
        self.wanted = False

    def on_end(self, _: object) -> None:
        pass


def announcing_compilation(wanted: bool) -> AbstractContextManager[None]:
    """Inside this block, print a message if a kernel must be compiled."""
    install: Any = event.install_listener
    return cast(AbstractContextManager[None], install("numba:compile", _CompileNotice(wanted)))
