"""The JSON API. Programs are compiled and run only in workers, never in the server."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from flask import Blueprint, abort, request

import quadsmith
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.source import Source

from . import catalogue, jobs
from .consoles import Console, Consoles
from .stops import Stops
from .values import Data
from .workbench import Workbench
from .workers import Link, Outcome, Watcher, Workers

MAX_REQUEST_BYTES = 1 << 20
RUNNERS, CHECKERS = 16, 4

_PROGRAM_MEMORY = 256 << 20
_PROGRAM_OUTPUT = 1 << 20
# The VM stops a program at its limits, with a located error. These looser ones are for what the
# VM cannot interrupt: the compiler, and a built-in that never returns or hoards memory.
_WORKER_MEMORY = 1 << 30
_GRACE_SECONDS = 5
_LONGEST_ID = 100

_NOTHING: Data = {"diagnostics": [], "globals": [], "failure": None}

Job = Callable[[jobs.Submission, Link], Data]


class Api:
    """`timeout` is the number of seconds that a program may run.

    The page opens in the dialect `first`: a name, or the path of a plugin that is being worked on.
    """

    def __init__(self, timeout: float, first: str | Path | None = None) -> None:
        self._limits = quadsmith.Limits(timeout, None, _PROGRAM_MEMORY, _PROGRAM_OUTPUT)
        # Checks have workers of their own, so that typing never waits for an endless loop.
        self._runners = Workers(RUNNERS, timeout + _GRACE_SECONDS, _WORKER_MEMORY)
        self._checkers = Workers(CHECKERS, timeout + _GRACE_SECONDS, _WORKER_MEMORY)
        self._stops = Stops()
        self._consoles = Consoles()
        self._first = first
        self._workbench = Workbench(first, self._checkers) if isinstance(first, Path) else None

    def blueprint(self) -> Blueprint:
        routes = Blueprint("api", __name__, url_prefix="/api")
        routes.get("/dialects")(self.dialects)
        routes.get("/dialects/<name>")(self.dialect)
        routes.get("/workbench")(self.workbench)
        for view in (self.check, self.stages, self.run, self.trace, self.stop, self.decode):
            routes.post(f"/{view.__name__}")(view)
        routes.post("/console")(self.console)
        routes.register_error_handler(quadsmith.PluginError, lambda e: ({"error": str(e)}, 500))
        return routes

    def dialects(self) -> Data:
        summaries = {name: catalogue.summarize(name) for name in quadsmith.dialect_names()}
        if self._workbench is None:
            return {"dialects": list(summaries.values())} | (
                {"first": self._first} if self._first else {}
            )
        state = self._workbench.state()
        own = {key: (state["dialect"] or {}).get(key) for key in ("description", "suffixes")}
        summaries[state["name"]] = {"name": state["name"]} | (
            {"error": state["error"]} if state["error"] else own
        )
        return {"dialects": list(summaries.values()), "first": state["name"], "workbench": True}

    def dialect(self, name: str) -> Data:
        if self._workbench and name == (state := self._workbench.state())["name"]:
            return dict(state["dialect"] or abort(500, state["error"]))
        return catalogue.describe(_installed(name))

    def workbench(self) -> Data:
        if self._workbench is None:
            abort(404, "The playground was started without a plugin's path.")
        return {key: value for key, value in self._workbench.state().items() if key != "dialect"}

    def check(self) -> Data:
        return self._examine(jobs.check)

    def stages(self) -> Data:
        return self._examine(jobs.machine_code if _flag("machine_code") else jobs.stages)

    def run(self) -> Data:
        return self._execute(jobs.run)

    def trace(self) -> Data:
        return self._execute(jobs.trace)

    def stop(self) -> Data:
        self._stops.request(_field("id"))
        return {}

    def console(self) -> Data:
        """Takes what is typed into a live run, or else gives its news."""
        run_id, typed, is_last = _field("id"), _field("input", ""), _flag("end")
        console = self._consoles.get(run_id) or abort(404, "This run is over.")
        if typed or is_last:
            console.type(typed, is_last)
            return {}
        news = console.news()
        if news["answer"]:
            self._consoles.close(run_id)
        return news

    def decode(self) -> Data:
        source = Source(request.get_data(), "")
        if other := source.other_format():
            abort(400, f"This is {other}, not a program in plain text.")
        return {"text": source.text}

    def _examine(self, job: Job) -> Data:
        outcome = self._checkers.run(partial(job, self._submission()), Watcher(_client_has_left()))
        if outcome.answer is None:
            what = (
                "The plugin has a mistake"
                if outcome.is_plugins_fault
                else "The program could not be checked"
            )
            abort(500, f"{what}: {outcome.failure}.")
        return dict(outcome.answer)

    def _execute(self, job: Job) -> Data:
        submission, run_id, has_left = self._submission(), _field("id", ""), _client_has_left()

        def work(watcher: Watcher) -> Data:
            outcome = self._runners.run(partial(job, submission), watcher)
            return _NOTHING | _ending(outcome) | {"output": outcome.output.decode(errors="replace")}

        if not submission.is_live:
            return work(Watcher(lambda: has_left() or self._stops.take(run_id)))
        if not 0 < len(run_id) <= _LONGEST_ID:
            abort(400, "A live run needs a short `id`.")
        console = Console(partial(self._stops.take, run_id))
        if not self._consoles.open(run_id, console, partial(work, console)):
            abort(503, "Too many runs are under way, or one has this `id` already.")
        return {"status": "started"}

    def _submission(self) -> jobs.Submission:
        name, bench = _field("dialect"), self._workbench
        dialect = bench.path if bench and name == bench.state()["name"] else _installed(name).name
        skip, lines = _body().get("skip", 0), _body().get("breakpoints", [])
        if not isinstance(lines, list) or any(type(n) is not int for n in [skip, *lines]):
            abort(400, "`skip` is a number, and `breakpoints` a list of numbers.")
        return jobs.Submission(
            dialect,
            _field("source"),
            _field("input", ""),
            self._limits,
            is_live=_flag("live"),
            is_interactive=_flag("live") and _flag("interactive"),
            skip=skip,
            breakpoints=tuple(lines),
        )


def _ending(outcome: Outcome) -> Data:
    if outcome.failure is not None:
        return {"status": "failed", "failure": outcome.failure}
    return outcome.answer or {"status": "stopped"}


def _body() -> Data:
    if not request.is_json:
        abort(415, "The request must have the content type application/json.")
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "The request must be a JSON object.")
    return body


def _flag(name: str) -> bool:
    return _body().get(name) is True


def _field(name: str, default: str | None = None) -> str:
    value = _body().get(name, default)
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
