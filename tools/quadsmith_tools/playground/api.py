"""The JSON API. Programs are compiled and run only in workers, never in the server."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flask import Blueprint, abort, request

import quadsmith
from quadsmith.description.dialect import Dialect
from quadsmith_vm.state.decoding import decode

from . import catalogue, jobs
from .stops import Stops
from .values import Data
from .workers import Outcome, Workers

MAX_REQUEST_BYTES = 1 << 20
RUNNERS, CHECKERS = 16, 4

_PROGRAM_MEMORY = 256 << 20
_PROGRAM_OUTPUT = 1 << 20
# The VM stops a program at its limits, with a located error. These looser ones are for what the
# VM cannot interrupt: the compiler, and a built-in that never returns or hoards memory.
_WORKER_MEMORY = 1 << 30
_GRACE_SECONDS = 5

_NOTHING: Data = {"diagnostics": [], "globals": [], "failure": None}

Job = Callable[[jobs.Submission, jobs.Send], Data]


class Api:
    """`timeout` is the number of seconds that a program may run."""

    def __init__(self, timeout: float) -> None:
        self._limits = quadsmith.Limits(timeout, None, _PROGRAM_MEMORY, _PROGRAM_OUTPUT)
        # Checks have workers of their own, so that typing never waits for an endless loop.
        self._runners = Workers(RUNNERS, timeout + _GRACE_SECONDS, _WORKER_MEMORY)
        self._checkers = Workers(CHECKERS, timeout + _GRACE_SECONDS, _WORKER_MEMORY)
        self._stops = Stops()

    def blueprint(self) -> Blueprint:
        routes = Blueprint("api", __name__, url_prefix="/api")
        routes.get("/dialects")(self.dialects)
        routes.get("/dialects/<name>")(self.dialect)
        for view in (self.check, self.run, self.trace, self.stop, self.decode):
            routes.post(f"/{view.__name__}")(view)
        routes.register_error_handler(quadsmith.PluginError, lambda e: ({"error": str(e)}, 500))
        return routes

    def dialects(self) -> Data:
        return {"dialects": [catalogue.summarize(name) for name in quadsmith.dialect_names()]}

    def dialect(self, name: str) -> Data:
        return catalogue.describe(_installed(name))

    def check(self) -> Data:
        outcome = self._checkers.run(partial(jobs.check, self._submission()), _client_has_left())
        if outcome.answer is None:
            abort(500, f"The program could not be checked: {outcome.failure}.")
        return dict(outcome.answer)

    def run(self) -> Data:
        return self._execute(jobs.run)

    def trace(self) -> Data:
        return self._execute(jobs.trace)

    def stop(self) -> Data:
        self._stops.request(_field("id"))
        return {}

    def decode(self) -> Data:
        return {"text": decode(request.get_data())}

    def _execute(self, job: Job) -> Data:
        submission, run_id, has_left = self._submission(), _field("id", ""), _client_has_left()
        outcome = self._runners.run(
            partial(job, submission), lambda: has_left() or self._stops.take(run_id)
        )
        return _NOTHING | _ending(outcome) | {"output": outcome.output.decode(errors="replace")}

    def _submission(self) -> jobs.Submission:
        dialect = _installed(_field("dialect"))
        return jobs.Submission(dialect.name, _field("source"), _field("input", ""), self._limits)


def _ending(outcome: Outcome) -> Data:
    if outcome.failure is not None:
        return {"status": "failed", "failure": outcome.failure}
    return outcome.answer or {"status": "stopped"}


def _field(name: str, default: str | None = None) -> str:
    if not request.is_json:
        abort(415, "The request must have the content type application/json.")
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "The request must be a JSON object.")
    value = body.get(name, default)
    if not isinstance(value, str):
        abort(400, f"The request needs a string for `{name}`.")
    return value


def _installed(name: str) -> Dialect:
    """A dialect by its name or an alias. A string is never taken for a path."""
    try:
        return quadsmith.load_dialect(name)
    except quadsmith.PluginError as error:
        abort(500 if name in quadsmith.dialect_names() else 404, str(error))


def _client_has_left() -> Callable[[], bool]:
    test: Callable[[], bool] = request.environ.get("waitress.client_disconnected", lambda: False)
    return test
