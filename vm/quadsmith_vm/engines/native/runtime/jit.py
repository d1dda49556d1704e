"""Everything that touches llvmlite: from LLVM source to code that can be called."""

from __future__ import annotations

import ctypes
import mmap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from ....state.arrays import zeroed
from . import routines

# LLVM ends the process when it runs out of memory. Asking for this much first gets a MemoryError.
_WORKING_BYTES = 64 << 20


@cache
def _target(level: int) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=llvm.get_host_cpu_name(),
        features=llvm.get_host_cpu_features().flatten(),
        opt=level,
        reloc="pic",
        codemodel="small",
    )


def machine_code(source: str, level: int) -> bytes:
    """An object file. Level 0 compiles fastest, 1 only tidies, and 2 optimises."""
    with _optimised(source, level) as module:
        code: bytes = _target(level).emit_object(module)
        return code


def texts(source: str, level: int) -> tuple[str, str]:
    """The same as LLVM's own language and as assembly."""
    with _optimised(source, level) as module:
        return str(module), _target(level).emit_assembly(module)


@contextmanager
def _optimised(source: str, level: int) -> Iterator[Any]:
    zeroed(_WORKING_BYTES)
    target = _target(level)
    with ExitStack() as cleanup:
        context = cleanup.enter_context(llvm.create_context())
        header = f'target datalayout = "{target.target_data}"\ntarget triple = "{target.triple}"\n'
        module = cleanup.enter_context(llvm.parse_assembly(header + source, context))
        module.verify()
        if level:
            _optimise(module, target, level, cleanup)
        yield module


def _optimise(module: Any, target: Any, level: int, cleanup: ExitStack) -> None:
    options = cleanup.enter_context(llvm.create_pipeline_tuning_options(speed_level=level))
    # Unrolling, of vector loops too, would nearly double the time to compile, for little speed.
    options.loop_unrolling = options.loop_interleaving = False
    builder = cleanup.enter_context(llvm.create_pass_builder(target, options))
    if level == 1:
        passes = llvm.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
    else:
        passes = builder.getModulePassManager()
    # Its own `close` frees nothing, because a base class hides the method that does.
    cleanup.callback(passes.detach)
    cleanup.callback(llvm.NewPassManager._dispose, passes)
    passes.run(module, builder)


@cache
def _runtime_code(part: str) -> bytes:
    """The runtime names no run, so one process compiles each part once, when it is first used."""
    return machine_code(routines.source(part), routines.level(part))


def _require_executable_memory() -> None:
    """A hardened process may not run what it has written, and LLVM would abort on finding so."""
    with mmap.mmap(-1, mmap.PAGESIZE, flags=mmap.MAP_PRIVATE) as page:
        start = ctypes.c_void_p(ctypes.addressof(ctypes.c_char.from_buffer(page)))
        size, rights = ctypes.c_size_t(mmap.PAGESIZE), mmap.PROT_READ | mmap.PROT_EXEC
        if ctypes.CDLL(None).mprotect(start, size, rights):
            raise PermissionError("this process may not make memory executable")


class Linker:
    """Holds the machine code of one run. Each run links its own copy of the runtime."""

    def __init__(self, state: Mapping[str, int]) -> None:
        _require_executable_memory()
        self._state = state
        self._jit = llvm.create_lljit_compiler(_target(0), use_jit_link=True, suppress_errors=True)
        self._libraries: list[Any] = []
        self._routines: dict[str, int] = {}

    def routine(self, name: str) -> int:
        """The address of a routine of the runtime."""
        if name not in self._routines:
            part = routines.find_routine(name).part
            assert part
            needed = routines.routines_of(routines.CORE) if part != routines.CORE else {}
            symbols = {core: self.routine(core) for core in needed}
            self._routines |= self.link(_runtime_code(part), symbols, routines.routines_of(part))
        return self._routines[name]

    def link(
        self, code: bytes, symbols: Mapping[str, int], exports: Iterable[str]
    ) -> dict[str, int]:
        """Load an object file, given the addresses that it needs, and find what it defines."""
        builder = llvm.JITLibraryBuilder().add_object_img(code).add_current_process()
        for name, address in {**self._state, **symbols}.items():
            builder.import_symbol(name, address)
        for name in exports:
            builder.export_symbol(name)
        try:
            library = builder.link(self._jit, f"library{len(self._libraries)}")
        except RuntimeError as error:
            # The code is right, so it is the system that has no pages for it.
            raise MemoryError(f"the code cannot be linked: {error}") from error
        self._libraries.append(library)
        return {name: library[name] for name in exports}

    def close(self) -> None:
        while self._libraries:
            self._libraries.pop().close()
        self._jit.close()
