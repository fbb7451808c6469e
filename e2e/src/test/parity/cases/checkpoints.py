"""What a job can rely on when it checkpoints."""

import os
import shutil
from typing import Any

from pyspark import StorageLevel
from pyspark.sql import SparkSession
from pyspark.sql import functions as F


def input_is_overwritten(spark: SparkSession) -> Any:
    path = os.path.abspath("table")
    spark.range(100).write.parquet(path)
    rows = spark.read.parquet(path).selectExpr("id + 1 AS id").checkpoint()
    rows.write.mode("overwrite").parquet(path)
    rows = spark.read.parquet(path).selectExpr("id + 1 AS id").localCheckpoint()
    shutil.rmtree(path)
    return rows.agg(F.sum("id")).first()[0]


def input_of_an_earlier_lazy_checkpoint_is_deleted(spark: SparkSession) -> Any:
    path = os.path.abspath("lazy-input")
    spark.range(10).write.parquet(path)
    rows = spark.read.parquet(path).checkpoint(eager=False).where("id > 2").checkpoint()
    shutil.rmtree(path)
    return rows.count()


def function_has_run_at_the_call(spark: SparkSession) -> Any:
    seen = spark.sparkContext.accumulator(0)
    counted = F.udf(lambda n: seen.add(1) or n, "long")
    spark.range(5).select(counted("id")).checkpoint()
    return seen.value


def unused_checkpoint_may_fail(spark: SparkSession) -> Any:
    spark.sparkContext.textFile("no-such-file").checkpoint()
    return "carried on"


def rdd(spark: SparkSession) -> Any:
    numbers = spark.sparkContext.parallelize(range(10), 2).map(abs)
    numbers.checkpoint()
    return numbers.sum(), numbers.isCheckpointed(), numbers.isLocallyCheckpointed()


def local_rdd(spark: SparkSession) -> Any:
    cached_first = spark.sparkContext.parallelize(range(4), 2).map(abs).cache()
    cached_first.localCheckpoint()
    cached_later = spark.sparkContext.parallelize(range(4), 2).map(abs)
    cached_later.localCheckpoint()
    cached_later.persist(StorageLevel.DISK_ONLY)
    both = (cached_first, cached_later)
    return [(one.sum(), one.isCheckpointed(), one.isLocallyCheckpointed()) for one in both]


def loop(spark: SparkSession) -> Any:
    rows = spark.range(6).withColumn("v", F.lit(1))
    for n in range(4):
        moved = rows.selectExpr("(id + 1) % 6 AS id", "v + id AS w")
        rows = rows.join(moved, "id").selectExpr("id", "v + w AS v")
        rows = rows.localCheckpoint(n < 2) if n % 2 else rows.checkpoint(n < 2)
    return sorted(rows.collect())
