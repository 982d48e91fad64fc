"""The modules from which released versions offered the public names, so that those imports work."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from typing import Any

# Each old module of ppt, and the modules that now hold what it defined.
OLD_PATHS = {
    "convert": ("formats.objects",),
    "drawing": ("results.drawing",),
    "errors": ("core.errors",),
    "export": ("api.export",),
    "formats": ("datasets.reading",),
    "formats.reading": ("datasets.reading",),
    "graph": ("core.graph", "core.rings"),
    "laman.henneberg": ("results.henneberg", "api.verification"),
    "laman.verify": ("results.verdict", "api.verification"),
    "limits": ("core.limits",),
    "mechanism": ("results.motion", "api.motion"),
    "pipeline": ("api.pipeline",),
    "pointsets": ("api.pointsets",),
    "progress": ("core.progress",),
    "recheck": ("api.recheck",),
    "rigidity.analysis": ("results.analysis", "api.analysis"),
    "rigidity.matrix": ("api.analysis",),
}


def install() -> None:
    """Make each old path importable. One that is still a module of its own gains the lost names."""
    for old, homes in OLD_PATHS.items():
        path = f"ppt.{old}"
        package, _, name = path.rpartition(".")
        if find_spec(path) is None:
            sys.modules[path] = module_from_spec(ModuleSpec(path, None))
            setattr(sys.modules[package], name, sys.modules[path])
        vars(import_module(path))["__getattr__"] = partial(_find, path, homes)


def _find(path: str, homes: tuple[str, ...], name: str) -> Any:
    modules = (vars(import_module(f"ppt.{home}")) for home in homes)
    names = {key: value for module in modules for key, value in module.items() if key[0] != "_"}
    if name == "__all__" and "__file__" not in vars(sys.modules[path]):
        return list(names)
    if name not in names:
        raise AttributeError(f"module {path!r} has no attribute {name!r}")
    return names[name]
