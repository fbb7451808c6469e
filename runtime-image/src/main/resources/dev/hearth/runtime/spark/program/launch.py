"""Runs a job's Python program, and tells the driver's JVM its lines and its traceback.

Usage: launch.py PYSPARK_PATH PROGRAM NAME [ARGUMENT...]
"""

import linecache
import os
import sys
import traceback
import types
from typing import Any

import hearth_call_sites


def jvm() -> Any:
    from pyspark import SparkContext

    SparkContext._ensure_initialized()
    return SparkContext._jvm


def run(file: str, name: str) -> None:
    """Functions are pickled with their file's name, which must not differ between attempts."""
    with open(file, "rb") as source:
        code = compile(source.read(), name, "exec", dont_inherit=True)
    lines = linecache.getlines(file)
    linecache.cache[name] = (0, None, lines, name)
    module = types.ModuleType("__main__")
    module.__file__ = name
    sys.modules["__main__"] = module
    exec(code, module.__dict__)


def report_failure(error: BaseException) -> None:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != LAUNCHER]
    summary = "".join(traceback.format_exception_only(type(error), error))
    print("Traceback (most recent call last):", file=sys.stderr)
    print("".join(traceback.format_list(frames)) + summary, end="", file=sys.stderr)
    own = [f for f in frames if "/pyspark/" not in f.filename and "/py4j/" not in f.filename]
    cause = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
    jvm().dev.hearth.runtime.spark.program.PythonProgram.failed(
        "".join(traceback.format_list(own[-2:])), summary, cause
    )


def main() -> None:
    libraries, file, name = sys.argv[1:4]
    sys.argv = [name, *sys.argv[4:]]
    sys.path[:1] = [os.path.dirname(file), *filter(None, libraries.split(os.pathsep))]
    hearth_call_sites.install()
    try:
        run(file, name)
    except Exception as error:
        report_failure(error)
        sys.exit(1)


LAUNCHER = main.__code__.co_filename

if __name__ == "__main__":
    # The program takes this module's place, and its globals must outlive that.
    THIS_MODULE = sys.modules["__main__"]
    main()
