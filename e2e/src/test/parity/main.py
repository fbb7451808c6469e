"""Runs every case of the named modules, and prints a fact for each: main.py MODULE... [-CASE...].

A case is a public function of its module. It takes the session, and returns what is compared.
The program then fails on purpose, so that its way of failing is compared too.
"""

import importlib
import inspect
import multiprocessing
import os
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

HERE = Path(__file__).parent


def double(n: int) -> int:
    return 2 * n


def as_main(spark: SparkSession) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        spawned = pool.submit(double, 21).result()
    in_task = spark.sparkContext.parallelize([1], 1).map(lambda n: os.path.basename(__file__))
    return (
        spawned,
        len(Path(__file__).read_text()),
        (HERE == Path.cwd(), sys.argv[0] == __file__, sys.path[0] == str(HERE)),
        sorted(name for name in globals() if name.startswith("__")),
        inspect.getsource(double),
        in_task.collect(),
    )


def say(name: str, case: Callable[[], Any]) -> None:
    try:
        value = repr(case())
    except Exception as error:
        traceback.print_exc()
        value = f"raised {type(error).__name__}"
    print(f"\nfact {name} = {value}", flush=True)


def main() -> None:
    on_executors = f"{HERE}/executor-libs:" + os.environ["PYTHONPATH"].split(":")[-1]
    spark = (
        SparkSession.builder.config("spark.executorEnv.PYTHONPATH", on_executors)
        .config("spark.executorEnv.PARITY", "from the code")
        .config("spark.executor.extraJavaOptions", "-Dparity='a b' -Xss3m")
        .config("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog")
        .config("spark.sql.catalog.ice.type", "hadoop")
        .config("spark.sql.catalog.ice.warehouse", str(HERE / "iceberg"))
        .getOrCreate()
    )
    spark.sparkContext.setCheckpointDir(str(HERE / "own-checkpoints"))
    say("as_main", lambda: as_main(spark))
    for name in (argument for argument in sys.argv[1:] if not argument.startswith("-")):
        module = importlib.import_module(f"cases.{name}")
        for case_name, case in list(vars(module).items()):
            is_case = inspect.isfunction(case) and case.__module__ == module.__name__
            if is_case and case_name[0] != "_" and f"-{name}.{case_name}" not in sys.argv:
                say(f"{name}.{case_name}", lambda: case(spark))  # noqa: B023


def on_failure(kind: Any, error: BaseException, trace: Any) -> None:
    lines = [frame.line for frame in traceback.extract_tb(trace)]
    print(f"\nfact excepthook = {error!r} from {error.__cause__!r} at {lines}", flush=True)


if __name__ == "__main__":
    main()
    sys.excepthook = on_failure
    raise RuntimeError("step 3 failed") from KeyError("the real cause")
