"""The pytest plugin: `pytest -p quadsmith_conformance.plugin --conform`.

It has no entry point, so no other run of pytest even imports it.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import pytest

from .pytest_session.command_options import SettingsError
from .pytest_session.items import Examiner
from .pytest_session.reporting import Reporter
from .pytest_session.settings import OPTIONS, Settings, make_settings
from .pytest_session.spreading import Spreader, take_over


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("conform", "Quadsmith's conformance suite")
    group.addoption("--conform", action="store_true", help="collect cases instead of test files")
    group.addoption(
        "--conform-path", action="append", metavar="PATH", help="a case file, or a folder of them"
    )
    for name, details in OPTIONS.items():
        group.addoption(f"--conform-{name}", **details)


def pytest_configure(config: pytest.Config) -> None:
    plugins = config.pluginmanager
    # `tk conform` has loaded the cases already, and brings its own examiner.
    if not config.option.conform or any(isinstance(p, Examiner) for p in plugins.get_plugins()):
        return
    if hasattr(config, "workerinput"):
        plugins.register(Examiner(Settings.loads(take_over(config.workerinput))))
        return

    names = [name.replace("-", "_") for name in OPTIONS]
    options = argparse.Namespace(**{name: config.getoption(f"conform_{name}") for name in names})
    paths = [Path(path) for path in config.option.conform_path or ()]
    try:
        settings = make_settings(paths, options, config.getoption("tx", ()))
    except SettingsError as error:
        raise pytest.UsageError(str(error)) from None
    plugins.register(Examiner(settings))
    plugins.register(Spreader(settings.dumps))
    plugins.register(Reporter(settings, options.json))
