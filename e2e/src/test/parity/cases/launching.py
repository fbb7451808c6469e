"""What spark-submit sets up for a job."""

import importlib
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from pyspark import SparkFiles
from pyspark.resource import ResourceProfileBuilder, TaskResourceRequests
from pyspark.sql import SparkSession


def _in_task(spark: SparkSession, work: Any) -> Any:
    return spark.sparkContext.parallelize([0], 1).map(lambda _: work()).first()


def _surroundings(spark: SparkSession) -> Any:
    return spark._jvm.com.example.parity.Surroundings


def on_the_driver(spark: SparkSession) -> Any:
    logger = spark._jvm.org.slf4j.LoggerFactory.getLogger("parity")
    return (
        _surroundings(spark).here(),
        spark.conf.get("spark.parity.default"),
        spark._jsc.hadoopConfiguration().get("parity.hadoop"),
        logger.isTraceEnabled(),
    )


def on_executors(spark: SparkSession) -> Any:
    in_python = _in_task(spark, lambda: importlib.import_module("only_on_executors").VALUE)
    in_folder = _in_task(spark, lambda: Path("greeting.txt").read_text())
    profile = ResourceProfileBuilder().require(TaskResourceRequests().cpus(2)).build
    empty = spark._jsc.parallelize(spark._jvm.java.util.ArrayList(), 1)
    counted = empty.withResources(profile._java_resource_profile).count()
    return _surroundings(spark).inTask(spark._jsc), in_python, in_folder, counted


def shipped_files(spark: SparkSession) -> Any:
    # No fact: stock Spark puts them there only on Kubernetes.
    print("in the driver's folder:", *map(os.path.exists, ["greeting.txt", "environment/bin"]))
    return (
        Path(SparkFiles.get("greeting.txt")).read_text(),
        _in_task(spark, lambda: Path(SparkFiles.get("greeting.txt")).read_text()),
    )


def packed_environment(spark: SparkSession) -> Any:
    in_task = _in_task(spark, lambda: importlib.import_module("packed").VALUE)
    return in_task, "environment" in sys.executable


def hash_seed(spark: SparkSession) -> Any:
    return hash("text"), _in_task(spark, lambda: hash("text"))


def child_process_finds_pyspark(spark: SparkSession) -> Any:
    return subprocess.run([sys.executable, "-c", "import py4j.version"], check=False).returncode


def checkpoint_folder_exists(spark: SparkSession) -> Any:
    return os.path.isdir("own-checkpoints")
