"""What a job can rely on when it caches."""

import os
import shutil
from typing import Any

from pyspark import StorageLevel
from pyspark.sql import SparkSession
from pyspark.sql import functions as F


def jvm_values(spark: SparkSession) -> Any:
    spark._jvm.com.example.parity.SerializedValues.run(spark._jsc)


def rdd(spark: SparkSession) -> Any:
    pairs = spark.sparkContext.parallelize(range(100), 2).map(lambda n: (n % 7, n)).cache()
    sums = pairs.reduceByKey(lambda a, b: a + b).persist(StorageLevel.MEMORY_AND_DISK)
    first = sorted(sums.collect())
    pairs.unpersist().persist(StorageLevel.DISK_ONLY)
    return first, pairs.count(), sums.is_cached


def dataset(spark: SparkSession) -> Any:
    rows = spark.range(0, 50, 1, 2).selectExpr("id", "id % 4 AS k", "array(id, null) AS a").cache()
    totals = rows.groupBy("k").agg(F.sum("id").alias("total")).persist(StorageLevel.DISK_ONLY)
    rows.join(totals, "k").write.json(os.path.abspath("out/rows"))
    return sorted(totals.collect()), rows.unpersist().count()


def generated_keys_are_pinned(spark: SparkSession) -> Any:
    keys = spark.range(0, 20, 1, 2).select("id", F.expr("reflect('java.lang.Math', 'random') r"))
    keys.cache()
    return sorted(keys.collect()) == sorted(keys.collect())


def table_sees_its_own_inserts(spark: SparkSession) -> Any:
    spark.range(3).write.saveAsTable("cached_table")
    spark.sql("CACHE TABLE cached_table")
    spark.range(2).write.insertInto("cached_table")
    return spark.table("cached_table").count()


def input_is_deleted(spark: SparkSession) -> Any:
    path = os.path.abspath("cached-input")
    spark.range(0, 10, 1, 1).write.csv(path)
    both: Any = [spark.read.csv(path, "id long").cache(), spark.sparkContext.textFile(path).cache()]
    before = [cached.count() for cached in both]
    shutil.rmtree(path)
    return before, [cached.count() for cached in both]
