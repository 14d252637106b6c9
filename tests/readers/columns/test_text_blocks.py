from contextlib import closing
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thermophy as tp
from thermophy._readers.columns import lines
from thermophy._readers.text import read_text


@given(
    st.lists(st.sampled_from(["a", "é", "€", "\n", "\r", "\r\n", "\r\r\n", "\x0c"]), max_size=20),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32-be", "cp1252"]),
    st.integers(1, 7),
)
def test_blocks_give_the_lines_of_the_whole_text(tmp_path_factory, parts, encoding, size):
    path = tmp_path_factory.getbasetemp() / "blocks.txt"
    path.write_bytes(("x" * 4096 + "".join(parts) + "z").encode(encoding))
    with patch.object(lines, "BLOCK_BYTES", size), closing(lines.TextFile(path)) as file:
        assert [line for block in file.blocks() for line in block] == read_text(path).split("\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"T,p\n" + b"1" * (lines.MAX_LINE + 1), "line 2: a line may have up to"),
        (b"PK\x03\x04", "a zip archive"),
        (bytes(range(32)) * 9, "binary data"),
        ("T,p\n".encode("utf-16") + b"x", "damaged at byte 10"),
    ],
    ids=["long line", "zip", "binary", "cut short"],
)
def test_what_is_not_text_is_refused(tmp_path, content, message):
    (tmp_path / "s").write_bytes(content)
    file = lines.TextFile(tmp_path / "s")
    with closing(file), pytest.raises(tp.ThermophyError, match=message):
        list(file.blocks())
