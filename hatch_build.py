"""Bundles the playground's front end into wheel and sdist. No failure here stops an install."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PLAYGROUND = "tools/quadsmith_tools/playground"
_STAMP = "sources.sha256"
_NPM_SECONDS = 300
_NPM_STEPS = (
    # A short patience with the network keeps an offline install from hanging.
    "ci --include=dev --ignore-scripts --no-audit --no-fund --fetch-retries=0"
    " --fetch-timeout=60000",
    "run build",
)


class BundleError(Exception):
    """The front end could not be built."""


class FrontEndHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        sources, bundle = (
            Path(self.root, PLAYGROUND, "frontend"),
            Path(self.root, PLAYGROUND, "static"),
        )
        if not is_current(bundle, sources):
            if os.environ.get("QUADSMITH_SKIP_ASSETS") == "1":
                return
            try:
                build(sources, bundle)
            except (BundleError, OSError, subprocess.TimeoutExpired) as error:
                self.app.display_warning(f"The playground's page is left out: {error}")
                return
        build_data["artifacts"].append(f"/{PLAYGROUND}/static/**")


def is_current(bundle: Path, sources: Path) -> bool:
    """Whether the bundle was made from exactly these sources."""
    stamp = bundle / _STAMP
    return stamp.is_file() and stamp.read_text() == _fingerprint(sources)


def build(sources: Path, bundle: Path) -> None:
    """Run npm on a copy, so that a failure leaves neither node_modules nor half a bundle."""
    npm = shutil.which("npm")
    if npm is None:
        raise BundleError("npm is not installed")
    with tempfile.TemporaryDirectory() as scratch:
        copy, built = Path(scratch, sources.name), Path(scratch, bundle.name)
        shutil.copytree(sources, copy, ignore=shutil.ignore_patterns("node_modules"))
        for step in _NPM_STEPS:
            command = [npm, *step.split()]
            done = subprocess.run(command, cwd=copy, capture_output=True, timeout=_NPM_SECONDS)
            if done.returncode != 0:
                raise BundleError(f"`npm {step}` failed\n{done.stderr.decode(errors='replace')}")
        if not (built / "index.html").is_file():
            raise BundleError("npm built nothing")
        shutil.rmtree(bundle, ignore_errors=True)
        shutil.copytree(built, bundle)
    (bundle / _STAMP).write_text(_fingerprint(sources))


def _fingerprint(sources: Path) -> str:
    digest = hashlib.sha256()
    for folder, subfolders, names in os.walk(sources):
        subfolders[:] = sorted(set(subfolders) - {"node_modules"})
        for path in sorted(Path(folder, name) for name in names):
            digest.update(path.relative_to(sources).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()
