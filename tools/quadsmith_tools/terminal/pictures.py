"""Saves the pictures of a run."""

from __future__ import annotations

import os
import re
import sys

from quadsmith.pipeline.running import Outcome

from .saving import replacing
from .usage import UsageError


def make_folder(folder: str) -> None:
    """Before the run, so that a folder that cannot be made does not cost a long one."""
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        reason = "it is a file" if os.path.isfile(folder) else error.strerror
        raise UsageError(f"cannot save pictures in {folder}: {reason}") from None


def save_pictures(outcome: Outcome, folder: str, program: str) -> None:
    width = len(str(len(outcome.pictures)))
    for number, picture in enumerate(outcome.pictures, 1):
        name = re.sub(r"\W+", "-", picture.name)[:40].strip("-") or "picture"
        with replacing(os.path.join(folder, f"{number:0{width}}-{name}.svg"), program) as file:
            file.write(picture.svg.encode(errors="replace"))
    if outcome.pictures_left_out:
        counts = f"{len(outcome.pictures)} pictures, and {outcome.pictures_left_out:,} more"
        print(f"tk: a run keeps its first {counts} are left out", file=sys.stderr)
