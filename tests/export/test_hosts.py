"""What a host may ask of exported code: traps, a small stack, threads, and other compilers."""

import platform
import re
import subprocess

import numpy as np
import pytest
from test_export import CALLERS, SANITIZED, STRICT, assert_equal_to_python, build, states, tool

import thermophy as tp
from thermophy._export.project import write_project

pytestmark = pytest.mark.slow
on_linux = pytest.mark.skipif(platform.system() != "Linux", reason="the host uses glibc")


def extreme_states(evaluator):
    """The usual pure and nearly pure cells, at the ends of all that is valid."""
    T, p, Y = states(evaluator, 300, 2500)
    random = np.random.default_rng(1)
    T[::2] = random.choice([1e-100, 1, 1e6, 1e100], 300)
    p[::3] = random.choice([1e-100, 1e100], 200)
    Y[550:] = np.where(Y[550:] == 1, 1, 1e-300)
    Y[::5] *= random.choice([1e-99, 1e98], (120, 1))
    return T, p, Y


def run_host(evaluator, folder, compiler, flags):
    """The stack that was used, and the size that the header states."""
    write_project(evaluator, folder)
    sources = ["-I.", "thermophy.c", CALLERS / "host.c", "-pthread", "-lm", "-o", "host"]
    subprocess.run([tool(compiler), *STRICT, *flags, *sources], cwd=folder, check=True)
    T, p, Y = extreme_states(evaluator)
    given = np.concatenate([T, p, Y.ravel()]).tobytes()
    printed = subprocess.check_output([folder / "host", str(len(T))], input=given)
    return tuple(map(int, printed.split()))


@on_linux
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize(
    ("rules", "flags"),
    [
        (("wilke", "mathur", "hirschfelder-curtiss"), ["-Ofast", "-march=native"]),
        (("singh-sood", "mason-saxena", "mass"), ["-Ofast"]),
        (("wilke", "mason-saxena", "mole"), ["-O3", "-march=native"]),
        (("wilke", "mathur", "mass"), ["-O2"]),
        (("wilke", "mathur", "mass"), ["-Ofast", "-DTHERMOPHY_PLAIN_C"]),
    ],
)
def test_no_valid_state_raises_an_exception(small_table, compiler, rules, flags, tmp_path):
    evaluator = tp.Evaluator(small_table, *rules, out_of_range="extrapolate", soret=True)
    used, stated = run_host(evaluator, tmp_path, compiler, flags)
    assert used <= stated


@on_linux
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_the_header_states_the_stack(gri_table, compiler, tmp_path):
    evaluator = tp.Evaluator(gri_table, out_of_range="clip", soret=True)
    used, stated = run_host(evaluator, tmp_path, compiler, ["-O0", "-march=native"])
    assert stated / 4 < used <= stated


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the flags name x86 processors")
@pytest.mark.parametrize("flags", [["-O2", "-mavx2", "-mfma"], [*SANITIZED, "-march=native"]])
def test_other_widths_of_lanes_give_the_same_values(gri_table, flags, tmp_path):
    evaluator = tp.Evaluator(gri_table, soret=True)
    assert_equal_to_python(evaluator, build(evaluator, tmp_path, flags))


def test_the_plain_path_uses_nothing_that_msvc_lacks(small_table, tmp_path):
    write_project(tp.Evaluator(small_table, "singh-sood", soret=True), tmp_path)
    for header in ("math.h", "stddef.h", "stdint.h", "string.h"):
        (tmp_path / header).touch()
    command = [tool("gcc"), "-E", "-P", "-undef", "-nostdinc", "-I.", "thermophy.c"]
    code = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert "wilke_viscosity_block" in code
    assert re.findall(r"\brestrict\b|\binline\b|\b__\w+|_Pragma|#pragma", code) == []
    assert (tmp_path / "thermophy.c").read_text().isascii()
    for header in ("math.h", "stddef.h", "stdint.h", "string.h"):
        (tmp_path / header).unlink()
    command = [tool("gcc"), "-std=c99", *STRICT, "-Wvla", "-DTHERMOPHY_PLAIN_C", "-fsyntax-only"]
    subprocess.run([*command, "thermophy.c"], cwd=tmp_path, check=True)


def test_fortran_texts_are_safe_in_threads(small_table, tmp_path):
    write_project(tp.Evaluator(small_table), tmp_path)
    subprocess.run([tool("gcc"), "-c", "thermophy.c"], cwd=tmp_path, check=True)
    sources = ["thermophy_module.f90", CALLERS / "threads.f90", "thermophy.o", "-o", "threads"]
    subprocess.run([tool("gfortran"), "-fopenmp", *sources], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "threads"], text=True).split() == ["0", "H2|"]
    # A race may hide in one run, but gfortran's static lengths show among the symbols.
    assert "slen." not in subprocess.check_output([tool("nm"), tmp_path / "threads"], text=True)
