"""Keeps other web sites from using the server, and the page from using other sites."""

from __future__ import annotations

import re

from flask import Response, abort, request

# Any port will do, so that the playground can be reached through a forwarded one.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:[0-9]+)?", re.IGNORECASE)

_HEADERS = {
    # CodeMirror and Blockly add <style> elements, and draw icons from data URLs.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline';"
    " img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def refuse_strangers() -> None:
    """A foreign Host is a name that was pointed at this machine; a foreign Origin, another page."""
    host = request.headers.get("Host", "")
    if not _LOOPBACK.fullmatch(host):
        abort(403, "The playground answers only as 127.0.0.1 or localhost.")
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}".lower():
        abort(403, "The playground answers only its own page.")


def add_safety_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
