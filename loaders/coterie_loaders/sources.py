"""Opens files, folders and archives as a series of byte streams, told apart by content."""

import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, Self

from coterie_cypher.errors import FileError
from coterie_loaders.progress import Advance, Progress

HEAD_BYTES = 4096
MAX_NESTING = 5

_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


@dataclass(frozen=True)
class Source:
    """One file's decompressed bytes. Read it before asking for the next."""

    name: str
    head: bytes  # The first bytes, which ``read`` also returns.
    read: Callable[[int], bytes]
    named: bool  # The user named this very file, rather than a folder or archive around it.


def open_sources(paths: Sequence[Path], progress: Progress) -> Generator[Source, None, None]:
    """Yield every file at or under ``paths``, inside archives too. Nothing is unpacked to disk."""
    found = [(file, file == path) for path in paths for file in _files(path)]
    label = paths[0].name if len(paths) == 1 else f"{len(paths)} paths"
    with _reading(label):
        size = sum(file.stat().st_size for file, _ in found)
    with progress.task(f"Reading {label}", size or None) as advance:
        for file, named in found:
            with _reading(str(file)), file.open("rb") as stream:
                yield from _unwrap(str(file), _Metered(stream, advance), named, MAX_NESTING)


def _files(path: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise error

    with _reading(str(path)):
        if not path.exists():
            raise FileError(f"{path} does not exist.")
        if not path.is_dir():
            return [path]
        # Unlike rglob, this does not pass silently over a folder that cannot be listed.
        walk = os.walk(path, onerror=refuse)
        inside = sorted(Path(folder, name) for folder, _, names in walk for name in names)
        return [file for file in inside if not _is_litter(file.relative_to(path).as_posix())]


def _is_litter(name: str) -> bool:
    """Hidden files and folders, and the shadow copies that macOS puts in archives."""
    parts = [part for part in name.split("/") if part not in (".", "..")]
    return any(part.startswith(".") or part == "__MACOSX" for part in parts)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        if isinstance(error, OSError) and error.strerror:
            raise FileError(f"Cannot read {name}: {error.strerror}.") from error
        raise FileError(f"{name} is truncated or damaged ({error}). Fetch it again.") from error


def _unwrap(name: str, raw: Readable, named: bool, depth: int) -> Iterator[Source]:
    if depth < 0:
        raise FileError(f"{name} is packed more than {MAX_NESTING} layers deep. Unpack it first.")
    stream = _Peeked(name, raw)
    decompress = next(
        (d for magic, d in _DECOMPRESSORS.items() if stream.head.startswith(magic)), None
    )
    with _reading(name):
        if decompress:
            with decompress(stream) as inner:
                yield from _unwrap(name, inner, named, depth - 1)
                while inner.read(1 << 20):  # The checksum is at the end.
                    pass
        elif stream.head.startswith(b"PK\x03\x04"):
            yield from _zip_members(name, stream.seekable_copy(), depth - 1)
        elif stream.head[257:262] == b"ustar":
            yield from _tar_members(name, stream, depth - 1)
        else:
            yield Source(name, stream.head, stream.read, named)


def _zip_members(name: str, stream: Any, depth: int) -> Iterator[Source]:
    with zipfile.ZipFile(stream) as archive:
        for member in archive.infolist():
            if member.is_dir() or _is_litter(member.filename):
                continue
            try:
                inner = archive.open(member)
            except RuntimeError as error:  # A password, or a compression method Python lacks.
                raise FileError(f"Cannot unpack {member.filename} from {name}: {error}") from error
            with inner:
                yield from _unwrap(f"{name}:{member.filename}", inner, False, depth)


def _tar_members(name: str, stream: Any, depth: int) -> Iterator[Source]:
    with tarfile.open(fileobj=stream, mode="r|", tarinfo=_StrictTarInfo) as archive:
        for member in archive:
            inner = archive.extractfile(member) if member.isfile() else None
            if inner and not _is_litter(member.name):
                inside = member.name.removeprefix("./")
                yield from _unwrap(f"{name}:{inside}", inner, False, depth)


class _StrictTarInfo(tarfile.TarInfo):
    """tarfile takes a cut or damaged header for the archive's end. Only the end marker is."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if type(error).__name__ == "EOFHeaderError":
                raise
            raise tarfile.ReadError(str(error)) from error


class _Metered:
    """A file that reports how much of it has been read."""

    def __init__(self, file: io.BufferedReader, advance: Advance) -> None:
        self._file = file
        self._advance = advance
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable

    def read(self, size: int = -1, /) -> bytes:
        data = self._file.read(size)
        self._advance(len(data))
        return data


class _Peeked:
    """A stream whose first bytes are known, and whose failures name the file."""

    def __init__(self, name: str, stream: Readable) -> None:
        self._name = name
        self._stream = stream
        with _reading(name):
            self.head = self._unread = stream.read(HEAD_BYTES)

    def read(self, size: int, /) -> bytes:
        data, self._unread = self._unread[:size], self._unread[size:]
        with _reading(self._name):
            return data + self._stream.read(size - len(data))

    def seekable_copy(self) -> Readable:
        """A zip is read from its end, so one that is not a file on disk is held in memory."""
        if isinstance(self._stream, _Metered) and self._stream.seekable():
            return self._stream
        return io.BytesIO(b"".join(iter(lambda: self.read(1 << 20), b"")))
