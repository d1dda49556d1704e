"""Puts the page and the API together, behind waitress."""

from __future__ import annotations

import logging
import mimetypes
from pathlib import Path
from typing import Any

from flask import Flask, Response, jsonify
from flask.json.provider import DefaultJSONProvider
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from . import STATIC
from .api import CHECKERS, MAX_REQUEST_BYTES, RUNNERS, Api
from .guards import add_safety_headers, refuse_strangers

HOST = "127.0.0.1"

# A request holds its thread while it waits for a worker, and the others must still be served.
_THREADS = 4 * (RUNNERS + CHECKERS)

# Some systems' own tables give scripts a type that browsers refuse to run.
_CONTENT_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def make_app(timeout: float, first: str | Path | None = None) -> Flask:
    for suffix, content_type in _CONTENT_TYPES.items():
        mimetypes.add_type(content_type, suffix)
    app = Flask(__name__, static_folder=STATIC, static_url_path="")
    assert isinstance(app.json, DefaultJSONProvider)
    # The order of a dialect's blocks decides its toolbox and how source is read.
    app.json.sort_keys = False
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.before_request(refuse_strangers)
    app.after_request(add_safety_headers)
    app.register_error_handler(HTTPException, _as_json)
    app.register_blueprint(Api(timeout, first).blueprint())
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    return app


def listen(port: int, timeout: float, first: str | Path | None) -> Any:
    """A server that is bound to its port, and serves once its `run` is called."""
    # Requests that queue for a thread are no cause for a warning here.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return create_server(
        make_app(timeout, first),
        host=HOST,
        port=port,
        threads=_THREADS,
        connection_limit=2 * _THREADS,
        # Flask words the refusal of a request that is somewhat too large.
        max_request_body_size=16 * MAX_REQUEST_BYTES,
        # Reading ahead is how waitress notices that a client has left.
        channel_request_lookahead=1,
        asyncore_use_poll=True,
    )


def _as_json(error: HTTPException) -> tuple[Response, int]:
    message = error.description
    if error.code == 413:
        message = f"The playground takes no more than {MAX_REQUEST_BYTES >> 20} MiB at a time."
    return jsonify(error=message), error.code or 500
