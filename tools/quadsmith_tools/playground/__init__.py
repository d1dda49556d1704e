"""The web page of `tk playground`, and the server behind it."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")
"""The front end, which the build hook bundles from `frontend`. Without Node it is missing."""
