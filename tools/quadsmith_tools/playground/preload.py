"""Imported once, by the process that workers are copies of, so that each starts ready."""

from contextlib import suppress

from quadsmith import PluginError
from quadsmith.plugins.registry import registry
from quadsmith.prepared.prepared_dialect import language_of

from . import jobs, workers  # noqa: F401

for dialect in registry().working():
    # A mistake in one dialect is reported to whoever chooses it.
    with suppress(PluginError):
        assert language_of(dialect).parser
