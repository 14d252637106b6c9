"""What the user is told when species have no thermo or transport record."""

from collections.abc import Sequence
from itertools import islice

from thermophy._errors import ThermophyError, listing, printable, warn
from thermophy._readers.builtin.estimate import FROM_CORRELATION
from thermophy._readers.records import Contents
from thermophy._species.species import Species

MISSING_TRANSPORT = ("raise", "estimate", "drop")

_MOST_LINES = 3
_WAYS_FORWARD = {
    "thermo": "give a file that has their thermo records (thermo= or --thermo), or choose the "
    "species that you need (species= or --species)",
    "transport": "add a file that has their transport records (transport=[...], or --transport for "
    'each file), or pass missing_transport="estimate" to estimate them, or '
    'missing_transport="drop" to leave these species out (--missing-transport estimate or drop)',
}


def check_missing_transport(choice: object) -> None:
    """Refuse a value of `missing_transport=` that has no meaning."""
    if not isinstance(choice, str) or choice not in MISSING_TRANSPORT:
        options = ", ".join(map(repr, MISSING_TRANSPORT))
        raise ThermophyError(f"missing_transport must be one of {options}, not {choice!r:.60}")


def require_data(sources: Sequence[Contents], lacking: dict[str, list[str]]) -> None:
    """Refuse if any species lacks data. `lacking` has their names for each kind of data."""
    lines = []
    for kind, names in lacking.items():
        if not names:
            continue
        searched = " or ".join(source.file for source in sources if source.holds in ("", kind))
        where = f" in {searched}" if searched else ""
        if not any(source.holds == kind for source in sources):
            lines.append(f"no separate {kind} file was given")
        lines.append(f"no {kind} data{where} for {len(names)} species: {listing(names)}")
        lines += _likely_causes(sources, kind, names)
        lines.append(f"To go on, {_WAYS_FORWARD[kind]}.")
    if lines:
        raise ThermophyError(printable("\n".join(lines)))


def refuse_to_drop_all(sources: Sequence[Contents], names: list[str]) -> None:
    """Refuse, because none of the species `names` has transport data."""
    first = f"no species has transport data, so dropping them would leave none: {listing(names)}"
    last = (
        "To go on, give a transport file (transport= or --transport), or pass "
        'missing_transport="estimate" (--missing-transport estimate).'
    )
    lines = [first, *_likely_causes(sources, "transport", names), last]
    raise ThermophyError(printable("\n".join(lines)))


def warn_of_dropped(sources: Sequence[Contents], names: list[str]) -> None:
    """Give the one warning for the species that were left out."""
    if names:
        first = (
            f"{len(names)} species without transport data dropped, so arrays of composition must "
            f"follow gas.names, not the mechanism: {listing(names)}"
        )
        warn("\n".join([first, *_likely_causes(sources, "transport", names)]))


def warn_of_estimated(sources: Sequence[Contents], estimated: Sequence[Species]) -> None:
    """Give the one warning for the species whose transport data was estimated."""
    if not estimated:
        return
    methods = {
        "from built-in records": [s.name for s in estimated if s.source != FROM_CORRELATION],
        "from a correlation in formula and mass, which is often 5-20% off in diffusion": [
            s.name for s in estimated if s.source == FROM_CORRELATION
        ],
    }
    parts = [f"{listing(names)} {method}" for method, names in methods.items() if names]
    first = f"the transport data of {len(estimated)} species is estimated: {'; '.join(parts)}"
    warn("\n".join([first, *_likely_causes(sources, "transport", [s.name for s in estimated])]))


def _likely_causes(sources: Sequence[Contents], kind: str, names: list[str]) -> list[str]:
    """The files that gave no records, and a few lines that were meant as records."""
    files = [f"{s.file}: {s.why_unusable}" for s in sources if s.holds == kind and s.why_unusable]
    lines = (
        f"{near[0]}: this is not read as a record of {name}: {near[1]}"
        for name in names
        for source in sources
        if (near := source.passed_over.get((kind, name.casefold())))
    )
    return [*files, *islice(lines, _MOST_LINES)]
