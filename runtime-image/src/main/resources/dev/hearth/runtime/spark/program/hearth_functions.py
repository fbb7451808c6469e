"""Names each function that PySpark sends to executors by what it does, wherever it is written.

A function's pickle holds its file and its line numbers, which any edit above it changes. It holds
only the names of the modules that it calls, whose edits change nothing in it. So each function is
pickled a second time, into a digest that has no places and has the sources of those modules.
"""

from __future__ import annotations

import dis
import functools
import hashlib
import importlib.util
import re
import sys
import sysconfig
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

CODE_FIELDS = (
    "argcount posonlyargcount kwonlyargcount flags code consts names varnames freevars cellvars"
    " name exceptiontable"
).split()
SPARKS_OWN = {"__main__", "pyspark", "py4j"}
IMPORT = re.compile(rb"(?:^|[;:])[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([\w \t,.]+))", re.MULTILINE)
CLASS_ID = re.compile("[0-9a-f]{32}")


@functools.lru_cache(maxsize=1024)
def package(name: str) -> tuple[str, frozenset[str]]:
    """A digest of a top-level module's sources, and the modules that those import.

    An installed package's imports are not followed. A module in an archive has no digest here,
    because the archive is among the job's files.
    """
    try:
        spec = None if name in SPARKS_OWN else importlib.util.find_spec(name)
    except (ImportError, ValueError):
        spec = None
    if spec is None:
        return "", frozenset()
    places = spec.submodule_search_locations or ([str(spec.origin)] if spec.has_location else [])
    digest = hashlib.sha256()
    imports: set[str] = set()
    for root in map(Path, places):
        if root.parent == Path(sysconfig.get_path("stdlib")) or root.parent.name == "lib-dynload":
            continue
        installed = any(root.parent.glob("*.dist-info"))
        for file in [root] if root.is_file() else sorted(root.rglob("*.py")):
            source = file.read_bytes()
            digest.update(f"{file.relative_to(root.parent)} {len(source)}".encode() + source)
            for single, several in () if installed else IMPORT.findall(source):
                imports.update(re.findall(r"(?:^|,)\s*(\w+)", (single or several).decode()))
    return digest.hexdigest(), frozenset(imports)


def sources(modules: set[str]) -> bytes:
    digests: dict[str, str] = {}
    todo = [name.partition(".")[0] for name in modules]
    while todo:
        name = todo.pop()
        if name and name not in digests:
            digests[name], imports = package(name)
            todo.extend(imports)
    return repr(sorted(digests.items())).encode()


def imported_by(code: types.CodeType) -> list[str]:
    if dis.opmap["IMPORT_NAME"] not in code.co_code[::2]:
        return []
    return [step.argval for step in dis.get_instructions(code) if step.opname == "IMPORT_NAME"]


def without_place(reduced: tuple[Any, ...]) -> tuple[Any, ...]:
    """A class that is pickled whole has a random id, and from Python 3.13 on its line."""
    make, arguments, *rest = reduced
    arguments = tuple("" if isinstance(a, str) and CLASS_ID.fullmatch(a) else a for a in arguments)
    if rest and isinstance(rest[0], tuple) and isinstance(rest[0][0], dict):
        rest[0][0].pop("__firstlineno__", None)
    return (make, arguments, *rest)


def identify(command: Any) -> tuple[str, list[int]]:
    """A digest, and the ids of the broadcasts whose values it leaves out."""
    from pyspark import Broadcast
    from pyspark.cloudpickle import CloudPickler

    digest = hashlib.sha256()
    broadcasts: list[int] = []
    modules: set[str] = set()

    class Placeless(CloudPickler):  # type: ignore[misc]
        def _function_getnewargs(self, function: Any) -> tuple[Any, ...]:
            code, _file_and_package, *rest = super()._function_getnewargs(function)
            return (code, None, *rest)

        def reducer_override(self, value: Any) -> Any:
            if isinstance(value, Broadcast):
                broadcasts.append(value._jbroadcast.id())
                return int, (len(broadcasts),)
            if isinstance(value, types.CodeType):
                modules.update(imported_by(value))
                return tuple, ([getattr(value, f"co_{name}", None) for name in CODE_FIELDS],)
            reduced = super().reducer_override(value)
            if isinstance(value, types.ModuleType):
                modules.add(value.__name__)
            elif reduced is NotImplemented and callable(value):
                modules.add(str(getattr(value, "__module__", None) or ""))
            elif isinstance(value, type):
                return without_place(reduced)
            return reduced

    Placeless(types.SimpleNamespace(write=digest.update), protocol=4).dump(command)
    digest.update(sources(modules))
    return digest.hexdigest(), broadcasts


def in_jvm(method: str, context: Any) -> Any:
    from py4j.java_gateway import JavaMember

    target = "z:dev.hearth.runtime.spark.fingerprint.PythonFunctions"
    return JavaMember(method, None, target, context._gateway._gateway_client)


def identifying(prepare: Callable[..., Any]) -> Callable[..., Any]:
    wanted: list[bool] = []

    @functools.wraps(prepare)
    def prepare_and_identify(context: Any, command: Any) -> Any:
        prepared = prepare(context, command)
        wanted[:] = wanted or [in_jvm("areWanted", context)()]
        if wanted[0]:
            try:
                digest, broadcasts = identify(command)
            except Exception as error:
                print(f"A function counts as changed by any edit: {error!r}", file=sys.stderr)
            else:
                pickle = hashlib.sha256(prepared[0]).hexdigest()[:32]
                in_jvm("identify", context)(pickle, digest, " ".join(map(str, broadcasts)))
        return prepared

    return prepare_and_identify


def install() -> None:
    name = "_prepare_for_python_RDD"
    loaded = [module for key, module in list(sys.modules.items()) if key.startswith("pyspark.")]
    for members in (vars(module) for module in loaded if module is not None):
        if name in members:
            members[name] = identifying(members[name])
