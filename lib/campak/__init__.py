"""Campak: declare an epidemic model once, and derive everything else from it.

Each name is imported when first used, so that `import campak` is quick.
"""

import importlib
from typing import Any

_HOMES = {
    "text": "InputError Text set_language",
    "tex": "latex",
    "typeset": "Formulas Math Number Sentence Table check_equal",
    "model": "Model",
    "model.equations": "from_equations",
    "analysis": "r0 next_generation disease_free equilibria endemic_formulas jacobian "
    "characteristic_polynomial routh_hurwitz critical_value sensitivity bifurcation",
    "solvers": "simulate rk4 sweep gillespie",
    "data.files.cases": "read_cases",
    "data.fitting": "fit",
    "data.growth": "growth_estimate",
    "views": "diagram parameter_table figure legend plot plot_family plot_bifurcation show",
    "views.fits": "plot_fit",
    "views.explorer": "explore",
}
_MODULES = {name: home for home, names in _HOMES.items() for name in names.split()}
__all__ = ["papers", *_MODULES]


def __getattr__(name: str) -> Any:
    if name in ("analysis", "papers", "solvers", "views"):
        return importlib.import_module(f"campak.{name}")
    if name not in _MODULES:
        raise AttributeError(f"module 'campak' has no attribute {name!r}")
    return getattr(importlib.import_module(f"campak.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
