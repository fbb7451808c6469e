"""Tells the driver's JVM which line of the Python program makes a call.

Any call into the JVM may cache or run something, so every call is watched. The JVM hears of a line
only when a thread has moved to another one.
"""

from __future__ import annotations

import enum
import functools
import os
import sys
import sysconfig
import threading
from collections.abc import Iterator
from types import FrameType
from typing import Any, NamedTuple

LAUNCHER_FOLDER = os.path.dirname(__file__) + os.sep
STANDARD_LIBRARY = sysconfig.get_path("stdlib") + os.sep
SPARK_LIBRARIES = frozenset({"ml", "mllib", "pandas"})


class CallSite(NamedTuple):
    """The arguments of CallSites.inScript."""

    line: str
    in_library: bool
    library_line: str | None


class Owner(enum.Enum):
    JOB = enum.auto()
    PLATFORM = enum.auto()
    SPARK_LIBRARY = enum.auto()
    LIBRARY = enum.auto()


@functools.lru_cache(maxsize=4096)
def owner_of(file: str, module: str) -> Owner:
    package, _, rest = module.partition(".")
    if file.startswith((LAUNCHER_FOLDER, "<")):
        return Owner.PLATFORM
    if package == "__main__":
        return Owner.JOB
    if package in ("pyspark", "py4j"):
        return Owner.SPARK_LIBRARY if rest.partition(".")[0] in SPARK_LIBRARIES else Owner.PLATFORM
    if is_installed(file, package):
        return Owner.LIBRARY
    return Owner.PLATFORM if file.startswith(STANDARD_LIBRARY) else Owner.JOB


def is_installed(file: str, package: str) -> bool:
    """Whether pip or a jar brought a file. What comes in pyFiles is the job's own."""
    folders = file.split(os.sep)[:-1]
    if any(f in ("site-packages", "dist-packages") or f.endswith(".jar") for f in folders):
        return True
    # pip install --target leaves a record of the package beside it.
    root = file.rpartition(os.sep + package)[0]
    try:
        records = [name.lower() for name in os.listdir(root) if name.endswith(".dist-info")]
    except OSError:
        return False
    return any(name.startswith(package.lower() + "-") for name in records)


def line_of(frame: FrameType) -> str:
    return f"{os.path.basename(frame.f_code.co_filename)}:{frame.f_lineno}"


def frames_outwards(frame: FrameType | None) -> Iterator[FrameType]:
    while frame is not None:
        yield frame
        frame = frame.f_back


def callers(frame: FrameType) -> Iterator[FrameType]:
    """A pool's thread may run none of the job's code. The main thread then waits for it."""
    yield from frames_outwards(frame)
    yield from frames_outwards(sys._current_frames().get(threading.main_thread().ident or 0))


def call_site(innermost: FrameType) -> CallSite | None:
    in_library = False
    library_line = None
    for frame in callers(innermost):
        owner = owner_of(frame.f_code.co_filename, str(frame.f_globals.get("__name__")))
        if owner is Owner.JOB:
            return CallSite(line_of(frame), in_library, library_line)
        in_library |= owner is not Owner.PLATFORM
        if owner is Owner.LIBRARY and library_line is None:
            library_line = line_of(frame)
    return None


def install() -> None:
    from py4j.java_gateway import JavaMember
    from pyspark import SparkContext

    plain_call = JavaMember.__call__
    sent = threading.local()

    def located_call(member: Any, *args: Any) -> Any:
        client = member.gateway_client
        # The job may have gateways of its own, to other JVMs.
        if client is getattr(SparkContext._gateway, "_gateway_client", None):
            site = call_site(sys._getframe(1))
            if site is not None and site != getattr(sent, "site", None):
                # Named in full, it saves py4j a round trip for each part of the name.
                target = "z:dev.hearth.runtime.job.CallSites"
                plain_call(JavaMember("inScript", None, target, client), *site)
                sent.site = site
        return plain_call(member, *args)

    JavaMember.__call__ = located_call
