"""Imports run one way, and `import campak` loads nothing heavy."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

LIBRARY = Path(__file__).parents[1] / "lib" / "campak"
ORDER = [
    "text",
    "tex",
    "typeset",
    "model",
    "analysis",
    "solvers",
    "data",
    "views",
    "papers",
    "book",
]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_part_imports_a_later_one():
    backwards = [
        (path.name, name)
        for rank, part in enumerate(ORDER)
        for path in [*LIBRARY.glob(f"{part}.py"), *LIBRARY.glob(f"{part}/**/*.py")]
        for name in imported(path)
        if name.startswith(tuple(f"campak.{later}." for later in ORDER[rank + 1 :]))
    ]
    assert backwards == []


def test_no_modules_import_each_other_in_a_circle():
    paths = {
        ".".join(path.relative_to(LIBRARY.parent).with_suffix("").parts): path
        for path in LIBRARY.rglob("*.py")
    }
    needs = {
        module: {part for name in imported(path) for part in (name, name.rpartition(".")[0])}
        for module, path in paths.items()
    }
    assert "campak.model.rates" in needs["campak.model.flows"]
    graphlib.TopologicalSorter(needs).prepare()  # raises, and names the circle


def test_importing_the_package_loads_no_large_library():
    program = "import sys, campak; print({'sympy', 'numba', 'matplotlib'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
