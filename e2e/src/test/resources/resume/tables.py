"""Writes to each kind of table that the arguments name, and dies after each step in `kills/`."""

import os
import sys
from collections.abc import Iterator
from typing import Any

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
MERGE = """MERGE INTO {} t USING (SELECT id, 1L AS v FROM range(4, 8)) s ON t.id = s.id
    WHEN MATCHED THEN UPDATE SET v = t.v + s.v WHEN NOT MATCHED THEN INSERT *"""


def rows(start: int, end: int) -> Any:
    return spark.range(start, end, 1, 1).selectExpr("id", "10L AS v")


def totals(table: Any) -> Any:
    return tuple(table.agg(F.count("id"), F.sum("v")).first())


def jdbc() -> Iterator[Any]:
    url = f"jdbc:h2:{os.path.abspath('database')};WRITE_DELAY=0"
    options = {"driver": "org.h2.Driver"}
    yield rows(0, 3).write.jdbc(url, "t", properties=options)
    yield totals(spark.read.jdbc(url, "t", properties=options))
    yield rows(3, 6).write.jdbc(url, "t", "append", options)
    yield totals(spark.read.jdbc(url, "t", properties=options))


def parquet() -> Iterator[Any]:
    yield rows(0, 3).write.partitionBy("v").saveAsTable("files")
    yield totals(spark.table("files"))
    yield spark.sql("INSERT INTO files SELECT id + 3, v FROM files").count()
    yield rows(6, 7).write.partitionBy("v").mode("append").saveAsTable("files")
    yield spark.sql("CREATE TABLE copy USING parquet AS SELECT * FROM files").count()
    yield totals(spark.table("copy"))
    yield spark.range(2).write.mode("overwrite").saveAsTable("files")


def delta_lake() -> Iterator[Any]:
    path = os.path.abspath("delta")
    yield rows(0, 3).write.format("delta").save(path)
    yield totals(spark.read.format("delta").load(path))
    yield rows(3, 6).write.format("delta").mode("append").save(path)
    yield tuple(spark.sql(MERGE.format(f"delta.`{path}`")).first())
    table = spark._jvm.io.delta.tables.DeltaTable.forPath(spark._jsparkSession, path)
    source = rows(0, 1).alias("s")._jdf
    merge = table.alias("t").merge(source, "t.id = s.id").whenMatched()
    merge.updateExpr({"v": "t.v + 100"}).execute()
    yield spark.read.format("delta").load(path).write.format("delta").saveAsTable("named")
    yield tuple(spark.sql("UPDATE named SET v = v + 1").first())
    yield totals(spark.table("named"))


def iceberg() -> Iterator[Any]:
    yield rows(0, 3).writeTo("ice.db.t").create()
    yield totals(spark.table("ice.db.t"))
    yield rows(3, 6).writeTo("ice.db.t").append()
    yield spark.sql(MERGE.format("ice.db.t")).count()
    yield spark.sql("UPDATE ice.db.t SET v = v + 1").count()
    yield totals(spark.table("ice.db.t"))


def die_if_due(step: str) -> None:
    if os.path.exists(f"kills/{step}"):
        os.remove(f"kills/{step}")
        spark._jvm.java.lang.Runtime.getRuntime().halt(9)


for name in sys.argv[1:]:
    for number, result in enumerate(globals()[name]()):
        print(f"fact {name}-{number} = {result}", flush=True)
        die_if_due(f"{name}-{number}")
