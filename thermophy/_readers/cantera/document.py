"""A YAML file as plain mappings, lists and text, within limits and without its reactions.

Every scalar stays text, so NO is a name and 1e5 is a number only where a number is wanted.
"""

import re
from collections.abc import Iterator
from typing import Any

from thermophy._errors import ThermophyError
from thermophy._readers.records import Place, error_at

MAX_DEPTH = 32
MAX_ALIASES = 100_000
MAX_VALUES = 3_000_000

_REACTIONS = re.compile(
    r"^(?:[\w-]{0,80}reactions:[ \t]*+(?:#.*)?$|[\w-]{1,80}:[ \t]*+(?=\n *+- equation:))",
    re.MULTILINE,
)
_NEXT_SECTION = re.compile(r"""^(?:[\w"'].*:|---|\.\.\.)""", re.MULTILINE)
_ANCHOR = re.compile(r"[-:] &\w")
_CODE_FENCE = re.compile(r"^```\w*+ *+$", re.MULTILINE)
_TAB_INDENT = re.compile(r"[- ]*+\t")
_REPEATED = object()


class Node(dict[str, Any]):
    """A mapping that knows where it begins, and checks the type of what it hands out."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place

    def field(self, key: str, kind: type | tuple[type, ...], default: Any = None) -> Any:
        """The value of `key`, which must be of this `kind`, and present unless it has a default."""
        value = self.get(key, "")
        if value is _REPEATED:
            raise ThermophyError(f"{key!r} is given twice")
        if value == "":
            if default is None:
                raise ThermophyError(f"{key!r} is missing")
            return default
        if not isinstance(value, kind):
            wanted: dict[type, str] = {Node: "a mapping", list: "a list"}
            first = kind[0] if isinstance(kind, tuple) else kind
            raise ThermophyError(f"{key!r} must be {wanted.get(first, 'a single value')}")
        return value


def load_document(text: str, file: str) -> Node:
    """The first document in `text`."""
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    try:
        plain = _CODE_FENCE.sub("", text.replace("\u00a0", " "))  # as pasted from a web page
        events = yaml.parse(_without_reactions(plain), Loader=loader)
        root = _Builder(events, file).document()
    except (yaml.YAMLError, ValueError, OverflowError) as error:  # the last two from bad escapes
        mark = getattr(error, "problem_mark", None)
        place = Place(file, mark.line + 1 if mark else None)
        cause = getattr(error, "problem", error)
        if mark and _TAB_INDENT.match(text.split("\n")[: mark.line + 1][-1]):
            cause = "the line is indented with a tab, which YAML forbids; indent with spaces"
        raise error_at(place, f"not valid YAML: {cause}") from None
    if not isinstance(root, Node):
        raise error_at(Place(file), "a Cantera YAML file must be a mapping of sections")
    return root


def _without_reactions(text: str) -> str:
    """Blank the lists of reactions, which are most of a mechanism. Lines keep their numbers."""
    pieces, position = [], 0
    while start := _REACTIONS.search(text, position):
        following = _NEXT_SECTION.search(text, start.end())
        end = following.start() if following else len(text)
        block = text[start.end() : end]
        pieces.append(text[position : start.end()])
        pieces.append(block if _ANCHOR.search(block) else "\n" * block.count("\n"))
        position = end
    return "".join([*pieces, text[position:]])


class _Builder:
    """Builds values from the parser's events. An alias shares its value, and is never expanded."""

    def __init__(self, events: Iterator[Any], file: str) -> None:
        self._events = events
        self._file = file
        self._anchors: dict[str, Any] = {}
        self._aliases = 0
        self._values = 0

    def document(self) -> Any:
        for event in self._events:
            if type(event).__name__ == "DocumentStartEvent":
                return self._value(next(self._events), 1)
        return None

    def _place(self, event: Any) -> Place:
        return Place(self._file, event.start_mark.line + 1)

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            raise error_at(self._place(event), f"more than the limit of {MAX_VALUES:,} values")

    def _value(self, event: Any, depth: int) -> Any:
        self._count(event, 1)
        kind = type(event).__name__
        if kind == "AliasEvent":
            return self._alias(event)
        first = self._values
        if kind == "ScalarEvent":
            value = event.value
            self._count(event, len(value) // 100)  # long text is as much work as many values
        elif depth > MAX_DEPTH:
            raise error_at(
                self._place(event), f"nested deeper than the limit of {MAX_DEPTH} levels"
            )
        elif kind == "SequenceStartEvent":
            value = [self._value(item, depth + 1) for item in self._until("SequenceEndEvent")]
        else:
            value = self._mapping(event, depth)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - first
        return value

    def _until(self, end: str) -> Iterator[Any]:
        while type(event := next(self._events)).__name__ != end:
            yield event

    def _alias(self, event: Any) -> Any:
        self._aliases += 1
        if self._aliases > MAX_ALIASES:
            raise error_at(self._place(event), f"more than the limit of {MAX_ALIASES:,} aliases")
        if event.anchor not in self._anchors:
            raise error_at(
                self._place(event), f"the alias *{event.anchor} is not defined before it"
            )
        value, size = self._anchors[event.anchor]
        self._count(event, size)  # whoever walks the document meets all of it again
        return value

    def _mapping(self, start: Any, depth: int) -> Node:
        node = Node(self._place(start))
        for event in self._until("MappingEndEvent"):
            key = self._value(event, depth + 1)
            if not isinstance(key, str):
                raise error_at(self._place(event), "a key must be text")
            value = self._value(next(self._events), depth + 1)
            node[key] = _REPEATED if key in node else value
        merged = node.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, Node):
                raise error_at(node.place, "'<<' must be given once, and merge mappings")
            node.update({key: value for key, value in other.items() if key not in node})
        return node
