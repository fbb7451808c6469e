"""Delta Lake."""

import os
from typing import Any

from pyspark.sql import SparkSession


def merge_and_time_travel(spark: SparkSession) -> Any:
    path = os.path.abspath("delta")
    spark.range(0, 6, 1, 1).selectExpr("id", "0L AS v").write.format("delta").save(path)
    # A source that is not deterministic makes MERGE take a local checkpoint of it.
    changes = spark.range(4, 8, 1, 1).selectExpr("id", "bigint(rand(1) * 100) AS v")
    changes.createOrReplaceTempView("changes")
    spark.sql(
        f"""MERGE INTO delta.`{path}` t USING changes s ON t.id = s.id
        WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *"""
    )
    reader = spark.read.format("delta")
    now = sorted(map(tuple, reader.load(path).collect()))
    return now, reader.option("versionAsOf", 0).load(path).count()
