"""Streams the objects of a JSON array, or of a file with an object on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from coterie_cypher.errors import FileError
from coterie_loaders.files.text import MAX_LINE_CHARACTERS, Text

_BETWEEN = re.compile(r"[\s,\[\]]*")
# MongoDB's exports, AMiner's release 13 among them, wrap their integers.
_WRAPPED = re.compile(r'Number(?:Int|Long)\("?(-?\d+)"?\)(?=\s*[,\]}])')


def json_records(text: Text) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each object with the line that it begins on."""
    decode = json.JSONDecoder(strict=False).raw_decode
    buffer, line, open_arrays, fault = "", 1, 0, None
    for chunk in text.chunks():
        buffer, at = _WRAPPED.sub(r"\1", buffer + chunk), 0
        while gap := _BETWEEN.match(buffer, at):
            open_arrays += gap[0].count("[") - gap[0].count("]")
            line, at, fault = line + gap[0].count("\n"), gap.end(), None
            if at == len(buffer):
                break
            if buffer[at] != "{":
                raise FileError(
                    f"{text.name}, line {line}: {buffer[at : at + 30]!r} is no JSON object."
                )
            try:
                record, end = decode(buffer, at)
            except json.JSONDecodeError as error:  # The rest may be in the next chunk.
                fault = line + buffer.count("\n", at, error.pos), error.msg
                break
            except (RecursionError, ValueError) as error:
                raise FileError(
                    f"{text.name}, line {line}: the JSON is too deep or too long."
                ) from error
            yield line, record
            line, at = line + buffer.count("\n", at, end), end
        buffer = buffer[at:]
        if len(buffer) > MAX_LINE_CHARACTERS:
            break
    if fault or open_arrays:
        line, cause = fault or (line, "the array is not closed")
        raise FileError(f"{text.name}, line {line}: the JSON is truncated or malformed ({cause}).")
