"""Hands the cases to the workers of pytest-xdist, on this machine or on others."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator
from functools import cached_property
from typing import Any

import pytest

from ..case_files.cases import SUITE


class Spreader:
    """Lives in the main process. Without xdist it does nothing."""

    def __init__(self, pack: Callable[[], bytes]) -> None:
        self._pack = pack
        self._folder = os.getcwd()

    @cached_property
    def _packed(self) -> bytes:
        return self._pack()

    @pytest.hookimpl(wrapper=True)
    def pytest_sessionstart(self, session: pytest.Session) -> Generator[None, None, None]:
        """xdist starts its workers now, and would show a failure to do so as its own crash."""
        gateways = session.config.getoption("tx", None)
        if not gateways:
            return (yield)
        # A worker that started in the user's folder would import a student's `token.py` or
        # `ast.py` in place of Python's. So it starts where no module lies, and moves later.
        if session.config.getoption("numprocesses"):
            os.chdir(SUITE)
        try:
            return (yield)
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
            raise pytest.UsageError(f"cannot reach {' or '.join(gateways)}: {reason}") from None
        finally:
            os.chdir(self._folder)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """Each worker gets the whole plan, so all collect the same cases in the same order."""
        folder = self._folder if node.config.getoption("numprocesses") else None
        node.workerinput["conform"] = self._packed, folder


def take_over(workerinput: dict[str, Any]) -> bytes:
    """In a worker: what the main process has sent."""
    packed, folder = workerinput["conform"]
    if folder is not None:
        os.chdir(folder)
    return bytes(packed)
