import subprocess
import sys

SCRIPT = """
from ppt.core.jit import kernel, run

@kernel
def doubled(x):
    return 2 * x

for seconds in (0.6, 0.6, 5, 5, 0):
    chosen = run(doubled, 1e6 * seconds)
    print("plain" if chosen is doubled else "compiled", chosen(2), end=", ")
"""


def test_work_adds_up_and_a_cached_kernel_is_used_sooner(tmp_path, monkeypatch):
    monkeypatch.delenv("PPT_JIT", raising=False)
    (tmp_path / "script.py").write_text(SCRIPT)
    for plain in (3, 1):
        out = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
        assert out == "plain 4, " * plain + "compiled 4, " * (5 - plain)


def test_a_change_to_a_helper_in_another_file_is_not_hidden_by_the_cache(tmp_path):
    opening = "from ppt.core.jit import kernel, run\n"
    (tmp_path / "outer.py").write_text(
        f"{opening}from inner import helper\n@kernel\ndef outer():\n    return helper()\n"
    )
    command = [sys.executable, "-B", "-c", "from outer import *; print(run(outer, 1e9)())"]
    for value in (1, 2):
        helper = f"{opening}@kernel\ndef helper():\n    return {value}\n"
        (tmp_path / "inner.py").write_text(helper)
        assert int(subprocess.check_output(command, cwd=tmp_path)) == value
    assert list(tmp_path.glob("__pycache__/outer*.nbi"))


def test_a_small_graph_is_drawn_without_the_heavy_libraries(data):
    script = (
        f"import sys, ppt; ppt.embed_graph(ppt.read({str(data / 'prism.json')!r})); "
        "print(sorted({'numba', 'sympy', 'networkx', 'pyarrow', 'dask'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"[]"
