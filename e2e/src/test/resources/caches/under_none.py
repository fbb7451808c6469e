"""Uses caches in the ways that NONE could break. Each fact is what spark-submit prints too."""

import random
import sys
from typing import Any

from pyspark import StorageLevel
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

folder = sys.argv[1]
spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext


def say(name: str, value: object) -> None:
    print(f"fact {name} = {value}")


def numbers() -> Any:
    return sc.parallelize(range(4), 1).map(abs)


def cached_input(name: str) -> Any:
    spark.range(0, 4, 1, 1).write.parquet(f"{folder}/{name}")
    rows = spark.read.parquet(f"{folder}/{name}").cache()
    rows.count()
    return rows


def overwrite(rows: Any, name: str) -> object:
    rows.write.mode("overwrite").parquet(f"{folder}/{name}")
    return spark.read.parquet(f"{folder}/{name}").agg(F.sum("id")).first()[0]


before = numbers().cache()
before.localCheckpoint()
after = numbers()
after.localCheckpoint()
after.cache()
say("local rdds", [rdd.count() + rdd.count() for rdd in (before, after)])

local = [spark.range(4).localCheckpoint(), spark.range(4).cache().localCheckpoint(False).cache()]
if spark.version >= "4":
    local.append(spark.range(4).localCheckpoint(storageLevel=StorageLevel.DISK_ONLY))
say("local datasets", {rows.count() + rows.count() for rows in local})

again = numbers().persist().unpersist().persist(StorageLevel.DISK_ONLY)
say("persisted again", again.count())

spark.range(5).createOrReplaceTempView("five")
spark.sql("CACHE TABLE five")
was_cached = spark.catalog.isCached("five")
spark.sql("UNCACHE TABLE five")
say("isCached", [was_cached, spark.catalog.isCached("five")])

noise = F.udf(lambda: random.random(), "double")
varying = {
    "rdd": numbers().map(lambda n: random.random()),
    "udf": spark.range(0, 2, 1, 1).select(noise()),
    "time": spark.range(1).select(F.current_timestamp()),
    "reflect": spark.range(1).selectExpr("reflect('java.util.UUID', 'randomUUID')"),
}
for data in varying.values():
    data.cache()
say("varied", [name for name, data in varying.items() if data.collect() != data.collect()])
stamps = varying["time"]
say("same time", stamps.select("*").collect() == stamps.select("*").collect())

say("overwritten", overwrite(cached_input("a").select((F.col("id") + 1).alias("id")), "a"))
say("through an rdd", overwrite(spark.createDataFrame(cached_input("b").rdd, "id long"), "b"))
say("through a cache", overwrite(cached_input("c").withColumn("r", F.rand()).cache(), "c"))
spark.range(0, 4, 1, 1).write.parquet(f"{folder}/d")
records = spark.read.parquet(f"{folder}/d").rdd.map(tuple).cache()
records.count()
say("cached rdd", overwrite(spark.createDataFrame(records, "id long"), "d"))

elsewhere = cached_input("e")
elsewhere.write.parquet(f"{folder}/e2")
print("level of a cache that no write touches:", elsewhere.storageLevel)
