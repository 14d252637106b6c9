"""Joining the records of a mechanism and its data files into a gas."""

from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from pathlib import PurePath

from thermophy._errors import ThermophyError, printable
from thermophy._readers.catalog import Catalog
from thermophy._readers.elements import ELECTRON, molar_mass
from thermophy._readers.records import (
    Contents,
    Data,
    Place,
    Record,
    ThermoData,
    TransportData,
    error_at,
    located,
)
from thermophy._readers.suspect_data import Doubt, Doubts
from thermophy._species.gas import MAX_SPECIES, Gas
from thermophy._species.names import NameIndex
from thermophy._species.species import Species


def chosen_names(available: Iterable[str], species: Iterable[str]) -> list[str]:
    """The user's list of `species`, in its own order and spelled as in `available`."""
    if isinstance(species, str | bytes | set | frozenset) or not isinstance(species, Iterable):
        raise ThermophyError(
            f"species must be a list of names, such as ['N2', 'O2'], not {species!r:.60}"
        )
    index = NameIndex(available)
    names = list(species)
    unknown = [name for name in names if isinstance(name, str) and index.find(name) is None]
    if len(unknown) > 1:
        raise ThermophyError(
            f"unknown species {', '.join(map(repr, unknown))}; "
            f"for {unknown[0]!r}, {index.suggestion(unknown[0])}"
        )
    return [index.names[index.index(name)] for name in names]


def assemble(sources: Sequence[Contents], species: Iterable[str] | None) -> Gas:
    """The gas that `sources` describe. The first is the mechanism, if there is one."""
    for mechanism, database in pairwise(sources):
        mechanism.default_temperatures = (
            mechanism.default_temperatures or database.default_temperatures
        )
    doubts = Doubts()
    thermo = Catalog([source.thermo for source in sources])
    transport = Catalog([source.transport for source in sources])
    names = _species_names(sources[0], thermo, species, doubts)
    weights = ChainMap(*(source.weights for source in sources))
    is_other = partial(
        _is_other_species, {n for n, _ in sources[0].declared}, sources[0].elements, thermo
    )
    thermo_of = {n: thermo.candidates(n, partial(is_other, thermo.exactly(n))) for n in names}
    transport_of = {
        n: transport.candidates(n, partial(is_other, next(iter(thermo_of[n]), None))) for n in names
    }
    _require_data(
        sources,
        {
            "thermo": [name for name, records in thermo_of.items() if not records],
            "transport": [name for name, records in transport_of.items() if not records],
        },
    )
    origin = PurePath(sources[0].file).name
    gas = Gas(_species(n, thermo_of[n], transport_of[n], weights, origin, doubts) for n in names)
    for source in sources:
        for place in source.pair_fits:
            doubts.add(Doubt.PAIR_FITS, place.brief)
    doubts.report()
    return gas


def _is_other_species(
    declared: set[str],
    elements: set[str],
    thermo: Catalog[ThermoData],
    own: Record[ThermoData] | None,
    spelling: str,
) -> bool:
    """Whether `spelling` is to the species with the record `own` as Co is to CO."""
    if spelling in declared:
        return True
    record = thermo.exactly(spelling)
    theirs = record.data_if_sound if record else None
    ours = own.data_if_sound if own else None
    if ours and record:
        return theirs is None or theirs.composition != ours.composition
    return bool(
        theirs and elements and not elements >= dict(theirs.composition).keys() - {ELECTRON}
    )


def _species_names(
    first: Contents, thermo: Catalog[ThermoData], species: Iterable[str] | None, doubts: Doubts
) -> list[str]:
    places: dict[str, list[Place]] = {}
    for name, place in first.declared:
        places.setdefault(name, []).append(place)
    if not places and not thermo.names:
        raise error_at(Place(first.file), "it holds no thermo records")
    if species is not None:
        names = chosen_names(places or thermo.names, species)
    elif places:
        names = list(places)
    else:
        raise error_at(
            Place(first.file),
            "it holds thermo data but lists no species; choose some with species=[...]",
        )
    if len(names) > MAX_SPECIES:
        raise error_at(Place(first.file), f"{len(names)} species exceed the limit of {MAX_SPECIES}")
    for name in names:
        if len(places.get(name, [])) > 1:
            doubts.add(Doubt.REDECLARED, f"{name} ({places[name][1].brief})")
    return names


def _require_data(sources: Sequence[Contents], lacking: dict[str, list[str]]) -> None:
    """Refuse, naming every species that lacks data and any line that might have held it."""
    messages = []
    for kind, names in lacking.items():
        if not names:
            continue
        searched = " or ".join(source.file for source in sources if source.holds in ("", kind))
        where = f" in {searched}" if searched else ""
        if not any(source.holds == kind for source in sources):
            messages.append(f"no separate {kind} file was given ({kind}= or --{kind})")
        messages.append(f"no {kind} data{where} for {len(names)} species: {', '.join(names)}")
        for name in names:
            for source in sources:
                if near := source.passed_over.get((kind, name.casefold())):
                    messages.append(f"{near[0]}: this is not read as a record of {name}: {near[1]}")
    if messages:
        raise ThermophyError(printable("\n".join(messages)))


def _species(
    name: str,
    thermo_records: list[Record[ThermoData]],
    transport_records: list[Record[TransportData]],
    weights: Mapping[str, float],
    source: str,
    doubts: Doubts,
) -> Species:
    data = _first_of(name, thermo_records, Doubt.THERMO_CONFLICT, doubts)
    transport = _first_of(name, transport_records, Doubt.TRANSPORT_CONFLICT, doubts)
    thermo_place, transport_place = thermo_records[0].place, transport_records[0].place
    with located(thermo_place, name):
        mass = data.molar_mass or molar_mass(data.composition, weights)
    try:
        species = Species(name, data.composition, mass, data.thermo, *transport, source=source)
    except ThermophyError as error:
        raise error_at(transport_place, str(error)) from None
    if data.break_outside_range:
        doubts.add(Doubt.BREAK_OUTSIDE, f"{name} ({thermo_place.brief})")
    doubts.examine(species, thermo_place, transport_place)
    return species


def _first_of(name: str, records: list[Record[Data]], conflict: Doubt, doubts: Doubts) -> Data:
    data = records[0].read()
    for other in records[1:]:
        if other.data_if_sound != data:
            doubts.add(conflict, f"{name} ({records[0].place.brief}, not {other.place.brief})")
            break
    return data
