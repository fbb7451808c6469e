"""Caches and repeats work through libraries and threads. Tests find lines by their comments."""

import sys
from concurrent.futures import ThreadPoolExecutor

import installed
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext

own = spark.range(10).cache()  # own
utils = spark._jvm.org.apache.spark.mllib.util.MLUtils
utils.loadLibSVMFile(sc._jsc.sc(), sys.argv[1])  # mllib
installed.cache(spark.range(11))  # installed
with ThreadPoolExecutor(1) as pool:
    pool.submit(spark.range(12).cache).result()  # pool

sc.setJobDescription("Export at noon")
sleep = "reflect('java.lang.Thread', 'sleep', 1050L)"
slow = spark.range(0, 1, 1, 1).selectExpr(f"{sleep} AS slow")
for _ in range(3):
    slow.write.format("noop").mode("overwrite").save()  # repeated

uncached = spark.range(0, 1, 1, 1).selectExpr("id + 1 AS id").cache()  # uncached
for _ in range(3):
    uncached.selectExpr("id", f"{sleep} AS late").collect()
