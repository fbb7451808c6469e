"""Loads a Delta table, and merges batches of changes into it: six small ones, or twelve large."""

import os
import sys

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
orders = spark.read.parquet(f"{sys.argv[1]}/orders").drop("note")
table = os.path.abspath("table")
batches, rows = (12, 4_000_000) if sys.argv[2] == "large merges" else (6, 1_000_000)
orders.where(f"id < {rows}").write.format("delta").save(table)
for batch in range(batches):
    changes = orders.where(f"id < {rows * 3 // 2} AND id % 20 = {batch}")
    changes.createOrReplaceTempView("changes")
    spark.sql(
        f"""MERGE INTO delta.`{table}` t USING changes c ON t.id = c.id
        WHEN MATCHED THEN UPDATE SET amount = t.amount + c.amount WHEN NOT MATCHED THEN INSERT *"""
    )
print(spark.read.format("delta").load(table).groupBy().sum("amount").first())
