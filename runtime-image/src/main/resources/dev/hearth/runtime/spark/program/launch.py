"""Runs a job's Python program as __main__, and tells the driver's JVM why it failed.

Usage: launch.py PROGRAM NAME [ARGUMENT...]

PROGRAM is where the program lies in this attempt. NAME is the same in every attempt.
"""

import builtins
import linecache
import os
import sys
import traceback
import types
from importlib.machinery import SourceFileLoader
from typing import Any

import hearth_call_sites
import hearth_functions
import hearth_seeds


def pickle_under_name(file: str, name: str) -> None:
    """Every pickled function carries __file__, and its pickle is part of a fingerprint.

    A function that uses __file__ carries it a second time, unchanged.
    """
    from pyspark.cloudpickle import CloudPickler

    plain = CloudPickler._function_getnewargs

    def arguments(pickler: Any, function: Any) -> Any:
        result = plain(pickler, function)
        if result[1].get("__file__") == file:
            result[1]["__file__"] = name
        return result

    CloudPickler._function_getnewargs = arguments


def run(file: str, name: str) -> None:
    with open(file, "rb") as source:
        code = compile(source.read(), name, "exec", dont_inherit=True)
    linecache.cache[name] = (0, None, linecache.getlines(file), name)
    module = types.ModuleType("__main__")
    module.__dict__.update(
        __file__=file,
        __builtins__=builtins,
        __cached__=None,
        __annotations__={},
        __loader__=SourceFileLoader("__main__", file),
    )
    sys.modules["__main__"] = module
    exec(code, module.__dict__)


def causes(error: BaseException) -> "list[BaseException]":
    """The exception, and those that Python prints above it."""
    chain = [error]
    while True:
        last = chain[-1]
        cause = last.__cause__ or (None if last.__suppress_context__ else last.__context__)
        if cause is None or any(cause is seen for seen in chain):
            return chain
        chain.append(cause)


def summary(error: BaseException) -> str:
    return "".join(traceback.format_exception_only(type(error), error))


def report_failure(error: BaseException) -> None:
    from pyspark import SparkContext

    chain = causes(error)
    frames = traceback.extract_tb(error.__traceback__)
    foreign = ("/pyspark/", "/py4j/", "/hearth_call_sites.py", "/hearth_functions.py")
    own = [f for f in frames if not any(part in f.filename for part in foreign)]
    in_jvm = (getattr(e, "java_exception", None) or getattr(e, "_origin", None) for e in chain)
    SparkContext._ensure_initialized()
    SparkContext._jvm.dev.hearth.runtime.spark.program.PythonProgram.failed(
        "".join(traceback.format_list(own[-2:])),
        summary(error),
        summary(chain[-1]) if len(chain) > 1 else None,
        next((cause for cause in in_jvm if cause is not None), None),
    )


def without_launcher(error: BaseException) -> BaseException:
    trace = error.__traceback__
    while trace and trace.tb_frame.f_globals is globals():
        trace = trace.tb_next
    return error.with_traceback(trace)


def fail(error: BaseException) -> None:
    # The default hook reads source files itself, and would not find the program by its name.
    hook = traceback.print_exception if sys.excepthook is sys.__excepthook__ else sys.excepthook
    try:
        report_failure(error)
    except Exception as unreported:
        print(f"The job's status could not be told why it failed: {unreported}", file=sys.stderr)
    hook(type(error), error, error.__traceback__)


def main() -> None:
    file, name = sys.argv[1:3]
    sys.argv = [file, *sys.argv[3:]]
    sys.path[0] = os.path.dirname(os.path.realpath(file))
    try:
        hearth_call_sites.install()
        hearth_seeds.install()
        hearth_functions.install()
        pickle_under_name(file, name)
    except ImportError as missing:
        # Without PySpark there is no connection to the JVM, so a file tells it.
        with open(os.path.join(os.path.dirname(__file__), "import-error"), "wb") as note:
            note.write(str(missing).encode(errors="replace"))
        raise
    try:
        run(file, name)
        return
    except SystemExit as stop:
        if not isinstance(stop.code, str):
            raise
        error = without_launcher(stop)
    except BaseException as raised:
        error = without_launcher(raised)
    if isinstance(error, SystemExit):
        report_failure(error)
        raise error
    fail(error)
    sys.exit(1)


if __name__ == "__main__":
    # The program takes this module's place, and its globals must outlive that.
    THIS_MODULE = sys.modules["__main__"]
    main()
