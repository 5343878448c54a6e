"""A cache of Numba kernels as plain machine code.

Numba's own cache needs Numba imported and started, which takes longer than a small simulation.
This cache needs only LLVM's loader, so Numba is imported only to compile.
"""

import ctypes
import hashlib
import logging
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from spikedyn.compiled.memory import address

_ENTRY = "spikedyn_entry"
_HERE = Path(__file__).parent
_POINTERS = {np.dtype(kind): f"CPointer({kind})" for kind in ("float64", "int64")}
_Place = ctypes.c_int64 * 1
_lock = threading.Lock()


class Library:
    """Kernels that take only integers and pointers, and need no run-time support from Numba.

    Parameters
    ----------
    sources : sequence of Path
        The files whose edits outdate the code.
    find : callable
        Imports a kernel, given its name, when it has to be compiled.
    """

    def __init__(self, sources: Sequence[Path], find: Callable[[str], Any]) -> None:
        self._sources, self._find = [*sorted(_HERE.glob("*.py")), *sources], find
        self._loaded: dict[tuple[str, str], tuple[Any, Any]] = {}

    def bound(self, name: str, *arguments: Any) -> Callable[[], Any]:
        """A function that calls a kernel, without holding the GIL.

        The arguments are integers, and contiguous arrays of float64 or int64, which become
        pointers. The caller keeps the arrays alive.
        """
        kinds, words = [], []
        for x in arguments:
            array = isinstance(x, np.ndarray)
            assert not array or x.flags.c_contiguous
            kinds.append(_POINTERS[x.dtype] if array else "int64")
            words.append(ctypes.c_int64(address(x) if array else int(x)))
        kernel = name, f"void({', '.join(kinds)})"
        with _lock:
            if kernel not in self._loaded:
                self._loaded[kernel] = self._load(*kernel)
        # Numba's calling convention starts with places for a result and for an exception.
        return partial(self._loaded[kernel][0], _Place(), _Place(), *words)

    def call(self, name: str, *arguments: Any) -> None:
        """Call a kernel once. The arguments are those of `bound`."""
        self.bound(name, *arguments)()

    def _load(self, name: str, signature: str) -> tuple[Any, Any]:
        """The kernel, and the engine that owns its memory."""
        llvm, machine, described = _machine()
        key = hashlib.sha256(f"{described} {signature}".encode())
        for source in self._sources:
            key.update(source.read_bytes())
        paths = [folder / f"{name}-{key.hexdigest()[:16]}.bin" for folder in _folders()]
        code = next(filter(None, map(_read, paths)), None)
        code = code or _compile(self._find(name), signature, llvm, machine, paths)

        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        return ctypes.CFUNCTYPE(ctypes.c_int32)(engine.get_function_address(_ENTRY)), engine


def _folders() -> list[Path]:
    """Where the code may be kept, best first."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    shared = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [_HERE / "__pycache__", Path(shared, "spikedyn")]


def _machine() -> tuple[Any, Any, str]:
    """LLVM, a new target for this processor, and a description of both."""
    import llvmlite
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, cpu, features = llvm.get_process_triple(), llvm.get_host_cpu_name(), ""
    with suppress(RuntimeError):  # LLVM cannot list every processor's
        features = llvm.get_host_cpu_features().flatten()
    # Numba's settings, which can rule out instructions that the processor has.
    cpu = os.environ.get("NUMBA_CPU_NAME") or cpu
    features = os.environ.get("NUMBA_CPU_FEATURES", "" if cpu.lower() == "generic" else features)
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "default"
    machine = target.create_target_machine(cpu, features, 3, relocation, "jitdefault", jit=True)
    return llvm, machine, f"{llvmlite.__version__} {triple} {cpu} {features}"


def _compile(kernel: Any, signature: str, llvm: Any, machine: Any, paths: list[Path]) -> bytes:
    kernel.compile(signature)
    (compiled,) = kernel.overloads.values()
    module = llvm.parse_assembly(compiled.library.get_llvm_str())
    module.get_function(compiled.fndesc.mangled_name).name = _ENTRY
    code = machine.emit_object(module)
    # Code that calls Numba's run-time library could not be loaded without it.
    needed = [function.name for function in module.functions if function.is_declaration]
    alone = not any(name.startswith(("numba", "NRT")) for name in needed)
    if not (alone and any(_write(path, code) for path in paths)):
        logging.getLogger(__name__).warning(
            "spikedyn could not keep its compiled code in %s, so every process will compile "
            "it. Set NUMBA_CACHE_DIR to a folder that can be written.",
            " or ".join(str(path.parent) for path in paths),
        )
    return code


def _read(path: Path) -> bytes | None:
    """The code in a file, unless it is missing or damaged."""
    with suppress(OSError):
        stored = path.read_bytes()
        if stored[:32] == hashlib.sha256(stored[32:]).digest():
            return stored[32:]
    return None


def _write(path: Path, code: bytes) -> bool:
    """Store the code in one move, since parallel jobs share the folder."""
    draft = path.with_suffix(f".{os.urandom(8).hex()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        draft.replace(path)
        return True
    return False
