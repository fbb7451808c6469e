"""Tells the driver's JVM which line of the Python program makes a call."""

import os
import sys
import traceback
from typing import Any

# The JVM methods behind which a dataset is cached or checkpointed.
PLACED_CALLS = frozenset(
    {"cache", "cacheTable", "checkpoint", "fit", "localCheckpoint", "persist", "sql"}
)


def jvm() -> Any:
    from pyspark import SparkContext

    SparkContext._ensure_initialized()
    return SparkContext._jvm


def install() -> None:
    import py4j
    import pyspark
    from py4j.java_gateway import JavaMember

    libraries = tuple(os.path.dirname(m.__file__) + os.sep for m in (pyspark, py4j))
    plain_call = JavaMember.__call__

    def is_the_jobs(file: str) -> bool:
        return not file.startswith(libraries) or f"{os.sep}examples{os.sep}" in file

    def placed_call(member: Any, *args: Any) -> Any:
        if member.name not in PLACED_CALLS:
            return plain_call(member, *args)
        for frame, line in traceback.walk_stack(sys._getframe(1)):
            if is_the_jobs(frame.f_code.co_filename):
                place = f"{os.path.basename(frame.f_code.co_filename)}:{line}"
                jvm().dev.hearth.runtime.job.CallSites.inScript(place)
                break
        return plain_call(member, *args)

    JavaMember.__call__ = placed_call
