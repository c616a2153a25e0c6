"""Compile a function once, and keep its machine code on disk.

numba's own cache needs a source file and trusts what it finds. Here a file is named after all
that went into it and starts with its checksum, so one that is stale or damaged is not used.
"""

import contextlib
import functools
import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

import llvmlite
import numba
import platformdirs
from numba.core import compiler, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from campak.model import Model, code
from campak.solvers.progress import announce_compiling

Source = tuple[str, ...]
jit = functools.partial(
    numba.njit,
    error_model="numpy",  # a division by zero gives NaN or infinity
    nogil=True,  # other threads run meanwhile
    fastmath={"contract", "reassoc", "arcp", "nsz"},  # arithmetic may be regrouped
    _nrt=False,  # no arrays are made, so none need be counted
)
helper = jit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
_FUNCTIONS = code.FUNCTIONS | {name: helper(f) for name, f in code.HELPERS.items()}
_loaded: dict[Any, compiler.CompileResult] = {}


def cores() -> int:
    """All that this process may use, unless NUMBA_NUM_THREADS says otherwise."""
    return int(vars(numba.config)["NUMBA_NUM_THREADS"])


def folder() -> Path:
    return Path(os.environ.get("CAMPAK_CACHE") or platformdirs.user_cache_dir("campak"))


@global_compiler_lock
def compiled(
    model: Model, function: Any, signature: Any, **parts: Source
) -> compiler.CompileResult:
    """Machine code that this model needs, from a function or from generated source.

    parts: generated functions that the function calls by these names.
    """
    if (request := (function, *parts.values())) in _loaded:
        return _loaded[request]
    if isinstance(function, tuple):
        text, python = "\n".join(function), _generated(function)
    else:
        text = inspect.getsource(sys.modules[function.__module__])
        called = {name: helper(_generated(source)) for name, source in parts.items()}
        python = FunctionType(function.__code__, function.__globals__ | called)
    context = cpu_target.target_context
    makers = (sys.version, numba.__version__, llvmlite.__version__, context.codegen().magic_tuple())
    ours = (inspect.getsource(code), inspect.getsource(sys.modules[__name__]))
    key = _digest(repr((text, parts, signature, makers, ours)).encode())
    path = folder() / f"{key}.bin"

    with contextlib.suppress(Exception):  # whatever is wrong with the file, compiling mends it
        checksum, _, payload = path.read_bytes().partition(b"\n")
        if checksum.decode() == _digest(key.encode() + payload):
            context.refresh()
            result = compiler.CompileResult._rebuild(context, *pickle.loads(payload))
            return _loaded.setdefault(request, result)
    announce_compiling(model)
    python.__qualname__ = f"f{key}"
    result = jit(signature)(python).overloads[signature.args]
    with contextlib.suppress(Exception):  # a folder that is read-only costs only time
        payload = serialize.dumps(result._reduce())
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(_digest(key.encode() + payload).encode() + b"\n" + payload)
    return _loaded.setdefault(request, result)


def _generated(source: Source) -> Callable[..., Any]:
    """Machine code is linked by name, so the functions of two models must not share one."""
    function = code.define(source, _FUNCTIONS)
    function.__qualname__ = f"f{_digest(repr(source).encode())}"
    return function


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
