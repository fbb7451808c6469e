"""Says when its first task had finished, on which Spark, and whether that was prepared."""

import time

import pyspark
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
workers = spark.sparkContext.parallelize([1], 1).map(lambda n: pyspark.__file__).cache().collect()
print("fact finished =", int(time.time() * 1000))
print("fact version =", spark.version)
print("fact prepared =", bool(spark._jvm.System.getProperty("hearth.prepared.spark")))
print("fact zipped =", [".zip/" in file for file in (pyspark.__file__, *workers)])
spark.stop()
