"""The lines of a text file of any size, a block at a time, decoded as `read_text` does it."""

import codecs
import itertools
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from thermophy._errors import ThermophyError, printable
from thermophy._readers import text as whole

BLOCK_BYTES = 2**20
MAX_LINE = 4 * 2**20  # characters

_ASCII_CONTROLS = {n: " " for n in range(128) if whole.CONTROL.match(chr(n))}


class TextFile:
    """An open file that can be read more than once. What a pipe gives is kept on disk for that."""

    def __init__(self, path: str | os.PathLike[str], max_bytes: int | None = None) -> None:
        self.name = printable(str(path))
        self._max_bytes = max_bytes
        try:
            self._source = Path(path).expanduser().open("rb")
        except FileNotFoundError:
            raise ThermophyError(f"{self.name}: no such file") from None
        except IsADirectoryError:
            raise ThermophyError(f"{self.name} is a folder, not a file") from None
        except (OSError, ValueError, RuntimeError) as error:
            raise self._unreadable(error) from None
        self._size = os.fstat(self._source.fileno()).st_size if self._source.seekable() else 0
        self._store = self._source if self._source.seekable() else tempfile.TemporaryFile()  # noqa: SIM115
        self._position = 0

    def close(self) -> None:
        self._source.close()
        self._store.close()

    @property
    def share_read(self) -> float | None:
        """How far the latest block is into the file, if its size is known."""
        return min(self._position / self._size, 1.0) if self._size else None

    def blocks(self) -> Iterator[list[str]]:
        """Lists of whole lines without their endings, from the start of the file."""
        rest, count = "", 0
        for piece in self._decoded():
            text = rest + piece
            # A carriage return at the very end may be the first part of a line ending.
            end = max(text.rfind("\n"), text.rstrip("\r").rfind("\r")) + 1
            text, rest = text[:end], text[end:]
            if text:
                lines = _cleaned(text).split("\n")[:-1]
                count += len(lines)
                yield lines
            if len(rest) > MAX_LINE:
                raise ThermophyError(
                    f"{self.name}, line {count + 1}: a line may have up to {MAX_LINE} characters"
                )
        if rest:
            yield _cleaned(rest).split("\n")

    def _decoded(self) -> Iterator[str]:
        data = self._read(0, max(BLOCK_BYTES, 4096))
        for signature, kind in whole.SIGNATURES.items():
            if data.startswith(signature):
                raise ThermophyError(f"{self.name} is not a plain text file: it is {kind}")
        wide = whole.wide_encoding(data)
        decoder = codecs.getincrementaldecoder(wide or "utf-8")(
            "strict" if wide else "surrogateescape"
        )
        offset = 0
        for n in itertools.count():
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                raise ThermophyError(
                    f"{self.name} begins as {str(wide).upper()} text, but is damaged at byte "
                    f"{offset + len(data) - len(error.object) + error.start}"
                ) from None
            start = "" if n else text.rstrip("\x00\x1a")[:4096]
            if len(whole.CONTROL.findall(start)) > 4 + len(start) // 20:
                raise ThermophyError(f"{self.name} is not a plain text file: it holds binary data")
            yield text
            if not data:
                return
            offset += len(data)
            data = self._read(offset, BLOCK_BYTES)

    def _read(self, offset: int, count: int) -> bytes:
        try:
            self._store.seek(offset)
            data = self._store.read(count)
            if not data and self._store is not self._source:
                data = self._source.read(count)
                self._store.write(data)
        except OSError as error:
            raise self._unreadable(error) from None
        self._position = offset + len(data)
        if self._max_bytes and max(self._size, self._position) > self._max_bytes:
            limit = self._max_bytes / 2**20
            raise ThermophyError(f"{self.name} is larger than the limit of {limit:g} MiB")
        return data

    def _unreadable(self, error: Exception) -> ThermophyError:
        cause = getattr(error, "strerror", None) or error
        return ThermophyError(f"cannot read {self.name}: {cause}")


def _cleaned(text: str) -> str:
    if text.isascii():
        text = text.translate(_ASCII_CONTROLS)
    else:
        text = whole.NOT_UTF8.sub(whole.windows_character, text).replace("\ufeff", "")
        text = whole.CONTROL.sub(" ", text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text
