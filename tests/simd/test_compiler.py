"""Compiled code on disk: it is reused, and trouble with it never reaches the user."""

import os
import subprocess
import sys

SCRIPT = """
from thermophy._simd.compiler import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), sum(double.stats.cache_hits.values()))
"""


def run(folder, prelude="", **settings):
    script = folder / "script.py"
    if not script.exists():
        script.write_text(prelude + SCRIPT)
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")} | settings
    return subprocess.run([sys.executable, script], env=env, capture_output=True, text=True)


def test_damaged_cache_files_are_compiled_again(tmp_path):
    assert run(tmp_path).stdout == "42 0\n"
    for pattern in ("*.nbc", "*.nbi"):
        [path] = tmp_path.rglob(pattern)
        path.write_bytes(path.read_bytes()[:30])
        assert [run(tmp_path).stdout for _ in range(2)] == ["42 0\n", "42 1\n"]


def test_a_full_disk_only_costs_the_cache(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"
    assert run(tmp_path, limit, PYTHONDONTWRITEBYTECODE="1").stdout == "42 0\n"
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_disabled_compiler_is_named(tmp_path):
    assert "unset NUMBA_DISABLE_JIT" in run(tmp_path, NUMBA_DISABLE_JIT="1").stderr.splitlines()[-1]
