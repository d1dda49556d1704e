"""Makes a private copy of what a student handed in, which may be anything at all."""

from __future__ import annotations

import hashlib
import io
import os
import re
import shutil
import stat
import unicodedata
import zipfile
from collections.abc import Iterator, Sequence
from itertools import chain, count
from pathlib import Path
from typing import IO

MOST_BYTES = 256 << 20
MOST_FILES = 20_000

_LITTER = ("__MACOSX", ".DS_Store", "Thumbs.db")
_OUR_FILES = ("grades.csv", "index.html")


class BadSubmission(Exception):
    """The submission cannot be unpacked. The message is for its author."""


def names_of(paths: Sequence[Path]) -> list[str]:
    """Each file's or folder's name, with as many folders above it as make it unique."""
    parts = [list(Path(os.path.abspath(path)).parts[1:]) or ["submission"] for path in paths]
    for path, own in zip(paths, parts, strict=True):
        if path.suffix.lower() == ".zip" and not path.is_dir():
            own[-1] = own[-1][:-4]
    names: list[str] = []
    taken = set(_OUR_FILES)
    for own in parts:
        rivals = [other for other in parts if other != own]
        depth = next(n for n in count(1) if all(other[-n:] != own[-n:] for other in rivals))
        name = _as_name("-".join(own[-depth:]))
        # Two may still differ only in `.zip`, or in their case, which some file systems ignore.
        numbered = chain([name], (f"{name}-{number}" for number in count(2)))
        names.append(next(choice for choice in numbered if choice.casefold() not in taken))
        taken.add(names[-1].casefold())
    return names


def _as_name(text: str) -> str:
    """It will name a folder, and be shown on a terminal."""
    text = unicodedata.normalize("NFC", text)
    name = "".join(character if character.isprintable() else "_" for character in text)
    return re.sub(r"^\.|^$", "_", name)


def pack(path: Path) -> bytes:
    """The submission as a zip file, so that folders and zips are unpacked by the same rules."""
    try:
        if not path.is_dir():
            _check_size(path.stat().st_size, 1)
            return path.read_bytes()
        packed, total = io.BytesIO(), 0
        with zipfile.ZipFile(packed, "w") as archive:
            for number, file in enumerate(_entries(path.resolve()), 1):
                name = os.fsencode(file.relative_to(path.resolve()).as_posix())
                # Each entry gets one fixed date, so equal contents give equal bytes.
                entry = zipfile.ZipInfo(name.decode(errors="replace") + "/" * _is_folder(file))
                entry.external_attr = (file.lstat().st_mode & 0xFFFF) << 16
                _check_size(total := total + file.lstat().st_size, number)
                archive.writestr(entry, _contents(file))
        return packed.getvalue()
    except OSError as error:
        raise BadSubmission(f"a file cannot be read: {error.strerror}") from None


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _entries(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name != ".git")
        for path in (Path(parent, name) for name in sorted(folders + files)):
            if path.is_symlink() or path.is_dir() or path.is_file():
                yield path


def _contents(path: Path) -> bytes:
    if path.is_symlink():
        return os.fsencode(os.readlink(path))
    return b"" if path.is_dir() else path.read_bytes()


def digest(path: Path) -> str:
    try:
        return hashlib.sha256(pack(path)).hexdigest()
    except BadSubmission as error:
        return str(error)


def unpack(packed: bytes, folder: Path, mentioned: str = "") -> Path:
    """Unpack into a new folder, and give the submission's root.

    People zip a folder as often as its contents. So a lone folder is the root, unless its name is
    `mentioned` in the commands that will run.
    """
    folder.mkdir()
    try:
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            _extract(archive, folder)
    except BadSubmission:
        raise
    except OSError as error:
        raise BadSubmission(f"it cannot be unpacked: {error.strerror or error}") from None
    except Exception as error:  # Each method of compression has errors of its own.
        raise BadSubmission(f"it is no zip file that can be read: {error}") from None
    while len(inside := list(folder.iterdir())) == 1 and _is_folder(inside[0]):
        if re.search(rf"(?:^|[\s/\\]){re.escape(inside[0].name)}(?:$|[\s/\\])", mentioned):
            break
        folder = inside[0]
    return folder


def _extract(archive: zipfile.ZipFile, folder: Path) -> None:
    entries = archive.infolist()
    # zipfile reads no more of an entry than the size that it declares.
    _check_size(sum(entry.file_size for entry in entries), len(entries))
    links, folders = {}, set()
    for entry in entries:
        name = entry.filename.replace("\\", "/")
        parts = [part for part in name.split("/") if part not in ("", ".")]
        if ".." in parts or re.match(r"/.|[A-Za-z]:", name) or (os.name == "nt" and ":" in name):
            raise BadSubmission(f"`{name}` would lie outside the submission's folder")
        if not parts or any(part in _LITTER for part in parts):
            continue
        target, mode = folder.joinpath(*parts), entry.external_attr >> 16
        folders |= set(target.parents)
        _check_size(0, len(folders))
        (target if name.endswith("/") else target.parent).mkdir(parents=True, exist_ok=True)
        if stat.S_ISLNK(mode):
            links[target] = os.fsdecode(archive.read(entry))
        elif not name.endswith("/"):
            with archive.open(entry) as source:
                _write(source, target, mode)
    _link(links, folder)


def _write(source: IO[bytes], target: Path, mode: int) -> None:
    with target.open("wb") as file:
        shutil.copyfileobj(source, file)
    # A zip that was made on Windows cannot mark its scripts.
    with target.open("rb") as file:
        is_program = mode & 0o111 or file.read(2) == b"#!"
    target.chmod(0o755 if is_program else 0o644)


def _link(links: dict[Path, str], folder: Path) -> None:
    """Links come last, so nothing is written through one. Those that lead outside are dropped."""
    made = [link for link in links if not os.path.lexists(link)]
    for link in made:
        link.symlink_to(links[link])
    root = os.path.realpath(folder)
    for link in [link for link in made if not Path(os.path.realpath(link)).is_relative_to(root)]:
        link.unlink()


def _check_size(size: int, files: int) -> None:
    if size > MOST_BYTES:
        raise BadSubmission(f"it holds more than {MOST_BYTES >> 20} MiB")
    if files > MOST_FILES:
        raise BadSubmission(f"it holds more than {MOST_FILES:,} files")
