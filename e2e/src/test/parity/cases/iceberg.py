"""Apache Iceberg."""

from typing import Any

from pyspark.sql import SparkSession


def merge_into_a_cached_table(spark: SparkSession) -> Any:
    spark.sql(
        """CREATE TABLE ice.db.t USING iceberg PARTITIONED BY (k)
        AS SELECT id, id % 2 AS k, 0L AS v FROM range(6)"""
    )
    spark.sql("CACHE TABLE ice.db.t")
    spark.sql(
        """MERGE INTO ice.db.t t USING (SELECT id, id % 2 AS k, id AS v FROM range(4, 8)) s
        ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *"""
    )
    rows = sorted(map(tuple, spark.table("ice.db.t").collect()))
    return rows, spark.table("ice.db.t.snapshots").count()
