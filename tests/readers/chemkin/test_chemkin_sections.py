"""Species whose names are spelled like CHEMKIN's keywords."""

import pytest
from reader_samples import OPENING, nasa7, nasa9, read_texts

from thermophy import ThermophyError, ThermophyWarning

NAMES = ["TRANS", "trans", "TRAN", "REACT", "REAC", "THERM", "THERMO", "SPEC", "ELEM"]
LISTS = [
    "N2 {0} O2 END",
    "\nN2\n{0}\nO2\nEND",
    "N2\n{0} O2\nEND",
    "N2 {0} O2",
]
REACTIONS = "REACTIONS\n{0} + O2 = N2 1 0 0\n{0} / 2.0 /\nO2 = N2 1 0 0\nEND\n"


def records(name):
    thermo = nasa7(name, "C   4H   8") + nasa7("N2", "N   2") + nasa7("O2", "O   2")
    return thermo, f"{name} 2 300 5 0 0 1\nN2 1 97 3.6 0 0 1\nO2 1 107 3.5 0 0 1\n"


@pytest.mark.parametrize("name", NAMES)
def test_a_name_like_a_keyword_is_a_species_in_every_section(tmp_path, name):
    thermo, transport = records(name)
    inside = f"{OPENING}{thermo}END\nTRANSPORT\n{transport}END\n"
    for listed in LISTS:
        head = f"ELEMENTS C H N O END\nSPECIES {listed}\n".format(name)
        for files in (
            (head + REACTIONS.format(name), OPENING + thermo, transport),
            (head, thermo, transport),
            (head + inside + REACTIONS.format(name), None, None),
        ):
            gas = read_texts(tmp_path, *files)
            assert gas.names == ("N2", name, "O2")
            assert [s.well_depth for s in gas.species] == [97, 300, 107]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("end", ["\nEND", "\nREACTIONS\nEND", ""])
def test_the_last_word_is_a_species_if_it_has_a_thermo_record(tmp_path, name, end):
    mechanism = f"SPECIES N2\n{name}{end}"
    assert read_texts(tmp_path, mechanism, *records(name)).names == ("N2", name)
    assert read_texts(tmp_path, mechanism, *records("X")).names == ("N2",)


def test_such_a_species_without_data_is_not_lost_in_silence(tmp_path):
    with pytest.raises(ThermophyError, match=r"no thermo data.*: TRANS"):
        read_texts(tmp_path, "SPECIES N2 TRANS O2 END", *records("X"))
    with pytest.warns(ThermophyWarning, match=r"taken for keywords.*TRANS"):
        read_texts(tmp_path, "SPECIES N2 O2 TRANS END", *records("X"))


@pytest.mark.parametrize(
    "rest",
    [
        "REAC KJOULES/MOLE\nEND",
        "REAC\nN2=O2 1 0 0\nEND",
        "THERMO ALL\nEND",
        "THERMO\nFrom a paper\n" + nasa7("Y", "N   1"),
        "THERMO\n" + nasa9("Y", [("N", 1)], 14.007),
        "TRAN\nY 0 70 3 0 0 0\nEND",
        "ELEM N O D /2.014/ END",
    ],
    ids=lambda rest: rest[:12],
)
def test_a_keyword_still_ends_a_list_that_has_no_end(tmp_path, rest):
    assert read_texts(tmp_path, f"SPECIES N2 O2\n{rest}", *records("X")).names == ("N2", "O2")
