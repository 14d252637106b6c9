"""How kernels are compiled and cached."""

import hashlib
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.registry import cpu_target
from numba.extending import register_jitable

from thermophy._errors import ThermophyError
from thermophy._simd.code_cache import code_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# A product and a sum may fuse, and nothing more: full fast-math would drop the checks for NaN.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def stage(function: Function) -> Function:
    """Let kernels call `function`. It stays an ordinary Python function as well."""
    function.is_stage = True  # type: ignore[attr-defined]
    return register_jitable(**_OPTIONS)(function)


def formula(function: Function) -> Function:
    """Like `stage`, for a function that inner loops call and so must always be inlined."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


@cache
def source_fingerprint() -> str:
    """A hash of all the source that is compiled into kernels."""
    package = Path(__file__).parent.parent
    digest = hashlib.sha256()
    formulas = (f"_theory/{name}.py" for name in ("collisions", "mixing", "model", "pure"))
    for pattern in (
        "_constants.py",
        "_species/cp_floor.py",
        "_species/thermo.py",
        *formulas,
        "_simd/*.py",
        "_kernels/**/*.py",
    ):
        for path in sorted(package.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` when it is first called, without the GIL, and keep the code on disk.

    numba notices a change only to the file that holds the function, and not to what it calls. It
    names its cache files after the function, so the name carries a hash of all our source. The
    processor is in it too, as the nodes of a mixed cluster may write one folder at once.
    """
    if numba.config.DISABLE_JIT:
        return _refuse_to_interpret
    processor = repr(cpu_target.target_context.codegen().magic_tuple()).encode()
    function.__qualname__ += f"_{source_fingerprint()}_{hashlib.sha256(processor).hexdigest()[:6]}"
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = code_cache(function)
    return dispatcher


def _refuse_to_interpret(*arguments: Any, **keywords: Any) -> None:
    raise ThermophyError("the kernels only run compiled: unset NUMBA_DISABLE_JIT")


def fixed_kernel(function: Callable[..., Any], *signature: Any) -> Callable[[], Any]:
    """A getter of `function` as a kernel of one signature, to which arguments are converted.

    Otherwise numba would compile it anew for each mix of strided and read-only arrays.
    """
    dispatcher = kernel(function)
    lock = threading.Lock()

    @cache
    def compiled() -> Any:
        with lock:
            if not numba.config.DISABLE_JIT:
                if not dispatcher.signatures:
                    dispatcher.compile(signature)
                dispatcher.disable_compile()
        return dispatcher

    return compiled


def array_type(dimensions: int, *, writable: bool = False, layout: str = "A") -> Any:
    """A float64 array, of any strides unless `layout` is "C"."""
    return numba.types.Array(numba.float64, dimensions, layout, readonly=not writable)
