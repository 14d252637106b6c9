"""Which record counts for a species, among duplicates, spellings and files."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeAlias

from thermophy._errors import listing
from thermophy._readers.records import Data, Record, error_at

MAX_COMPARED = 32  # records of one name that are looked at; keeps reading linear in file size
_Groups: TypeAlias = dict[str, list[Record[Data]]]


class Catalog(Generic[Data]):
    """The records of one kind from several sources, of which the earlier beat the later."""

    def __init__(self, sources: Sequence[Sequence[Record[Data]]]) -> None:
        self._first: dict[str, Record[Data]] = {}
        self._by_source: list[tuple[_Groups[Data], _Groups[Data]]] = []
        for records in sources:
            exact: _Groups[Data] = {}
            folded: _Groups[Data] = {}
            for record in records:
                self._first.setdefault(record.name, record)
                exact.setdefault(record.name, []).append(record)
                folded.setdefault(record.name.casefold(), []).append(record)
            self._by_source.append((exact, folded))

    @property
    def names(self) -> list[str]:
        """Every spelling that has a record."""
        return list(self._first)

    def has(self, name: str) -> bool:
        """Whether any record has this name, in any case."""
        return any(name.casefold() in folded for _, folded in self._by_source)

    def exactly(self, name: str) -> Record[Data] | None:
        """The first record with just this spelling."""
        return self._first.get(name)

    def candidates(self, name: str, is_other: Callable[[str], bool]) -> list[Record[Data]]:
        """The records for `name`, led by the one that counts.

        Within a source the exact spelling wins. Failing that any case does, but for spellings
        that belong to another species according to `is_other`.
        """
        found: list[Record[Data]] = []
        for exact, folded in self._by_source:
            if name in exact:
                found += exact[name][:MAX_COMPARED]
                continue
            records = folded.get(name.casefold(), [])
            similar = [record for record in records[:MAX_COMPARED] if not is_other(record.name)]
            if not found:
                _refuse_ambiguity(name, similar)
            found += similar
        return found


def _refuse_ambiguity(name: str, records: list[Record[Data]]) -> None:
    spellings: dict[str, Record[Data]] = {}
    for record in records:
        spellings.setdefault(record.name, record)
    if len(spellings) > 1 and len({record.data_if_sound for record in spellings.values()}) > 1:
        options = listing(f"{record.name} ({record.place.brief})" for record in spellings.values())
        raise error_at(records[0].place, f"species {name!r} is ambiguous: it could be {options}")
