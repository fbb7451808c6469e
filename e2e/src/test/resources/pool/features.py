"""Caches datasets of which some can be shared, and counts how often their rows are computed."""

import os
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
shared = sys.argv[1]


def counted(name: str, value: int) -> int:
    with open(os.path.join(shared, f"{name}.count"), "a") as counter:
        counter.write(".")
    return value


orders = spark.read.csv(f"{shared}/orders.csv", "id long, amount long")
score = F.udf(lambda amount: counted("scores", 2 * amount), "long")
scores = orders.groupBy(F.expr("id % 3 AS shop")).agg(F.sum(score("amount")).alias("score"))
scores.cache()
print("fact scores =", sorted(tuple(row) for row in scores.collect()))

lines = spark.sparkContext.textFile(f"{shared}/orders.csv", 2)
lengths = lines.map(lambda line: counted("lengths", len(line))).setName("lengths").cache()
print("fact lengths =", lengths.glom().collect())

print("fact drawn =", orders.select(F.rand().alias("drawn")).cache().first()[0])
orders.select(F.current_timestamp().alias("now")).cache().count()
scores.select(F.monotonically_increasing_id().alias("numbered")).cache().count()
