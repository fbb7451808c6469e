"""Gives PySpark the same seeds and ids in every attempt of a job that resumes.

PySpark draws a seed for a sample that has none, and an id for each ML stage and each pickled class.
They end up in plans and pickles, by which a later attempt finds what an earlier one has done. The
program's own random numbers are left alone.
"""

from __future__ import annotations

import functools
import importlib
import random
import sys
import uuid
from typing import Any

DRAWS_SEEDS = (
    "pyspark.core.rdd",
    "pyspark.rdd",
    "pyspark.rddsampler",
    "pyspark.sql.classic.dataframe",
    "pyspark.sql.dataframe",
)
DRAWS_IDS = ("pyspark.cloudpickle", "pyspark.ml.")


def generator(for_rows: bool) -> random.Random | None:
    """None before there is a JVM, and in a job that keeps no journal."""
    from py4j.java_gateway import JavaMember
    from pyspark import SparkContext

    client = getattr(SparkContext._gateway, "_gateway_client", None)
    if client is None:
        return None
    target = "z:dev.hearth.runtime.spark.journal.Seeds"
    seed = JavaMember("forPython", None, target, client)(for_rows)
    return None if seed is None else random.Random(seed)


class SeededRandom:
    """Takes the place of the random module inside PySpark's own modules."""

    def randint(self, low: int, high: int) -> int:
        seeded = generator(for_rows=True)
        return random.randint(low, high) if seeded is None else seeded.randint(low, high)

    def __getattr__(self, name: str) -> Any:
        return getattr(random, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return importlib.import_module, ("random",)


def install() -> None:
    importlib.import_module("pyspark.sql")
    importlib.import_module("pyspark.sql.classic.dataframe" if is_spark_4() else "pyspark.rdd")
    for name in DRAWS_SEEDS:
        module = sys.modules.get(name)
        if module is not None and vars(module).get("random") is random:
            vars(module)["random"] = SeededRandom()

    plain = uuid.uuid4

    @functools.wraps(plain)
    def uuid4() -> uuid.UUID:
        caller = str(sys._getframe(1).f_globals.get("__name__"))
        seeded = generator(for_rows=False) if caller.startswith(DRAWS_IDS) else None
        return plain() if seeded is None else uuid.UUID(int=seeded.getrandbits(128), version=4)

    uuid.uuid4 = uuid4


def is_spark_4() -> bool:
    from pyspark.version import __version__

    return not __version__.startswith("3.")
