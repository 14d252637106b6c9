"""Many floats as text, spelt as `repr` spells them but several times as fast."""

import numpy as np
import orjson

from thermophy._constants import Floats

_COMMA, _NEWLINE, _POINT, _ZERO, _MINUS = b",\n.0-"
_DROP = 0
# Bytes that stand in for the end of a number until the last step, when they become longer text.
_SHORT_EXPONENT, _BEFORE_COMMA, _BEFORE_NEWLINE = 1, 2, 3
_EXPANSIONS = {b"\x01": b"-0", b"\x02": b"e-05,", b"\x03": b"e-05\n", b"\x00": b""}


def number_lines(values: Floats) -> bytes:
    """A line for each row, with commas between the shortest digits that read back exactly.

    >>> number_lines(np.array([[300.0, 1.85e-5], [0.026, 2e-7]]))
    b'300.0,1.85e-05\\n0.026,2e-07\\n'
    """
    if not (np.abs(values) < 1e16).all():
        return "".join(",".join(map(repr, row)) + "\n" for row in values.tolist()).encode()
    flat = np.ascontiguousarray(values).ravel()
    listed = orjson.dumps(flat, option=orjson.OPT_SERIALIZE_NUMPY)
    text = np.frombuffer(bytearray(listed[1:-1] + b","), np.uint8)
    ends = np.flatnonzero(text == _COMMA)
    starts = np.append(0, ends[:-1] + 1) + np.signbit(flat)
    text[ends[values.shape[1] - 1 :: values.shape[1]]] = _NEWLINE

    # orjson finds the same digits as repr, but writes 2e-07 as 2e-7, and 1.85e-05 as 0.0000185.
    signs = ends[np.abs(flat) < 1e-4] - 2
    text[signs[text[signs] == _MINUS]] = _SHORT_EXPONENT
    small = (np.abs(flat) >= 1e-5) & (np.abs(flat) < 1e-4) & (text[starts] == _ZERO)
    first, end = starts[small] + len("0.0000"), ends[small]
    text[first - 1] = text[first]
    text[first] = np.where(first + 1 < end, _POINT, _DROP)
    for back in range(2, 7):
        text[first - back] = _DROP
    text[end] = np.where(text[end] == _COMMA, _BEFORE_COMMA, _BEFORE_NEWLINE)

    lines = text.tobytes()
    for stand_in, longer in _EXPANSIONS.items():
        lines = lines.replace(stand_in, longer) if longer else lines.translate(None, stand_in)
    return lines
