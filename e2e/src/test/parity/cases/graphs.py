"""GraphFrames."""

from typing import Any

from graphframes import GraphFrame
from pyspark.sql import SparkSession
from pyspark.sql import functions as F


def components_and_ranks(spark: SparkSession) -> Any:
    edges = spark.range(0, 5, 1, 1).where("id != 2").selectExpr("id AS src", "id + 1 AS dst")
    graph = GraphFrame(spark.range(0, 6, 1, 1), edges)
    components = graph.connectedComponents(checkpointInterval=1).select("id", "component")
    ranks = graph.pageRank(maxIter=2).vertices.select("id", F.round("pagerank", 9))
    return sorted(map(tuple, components.collect())), sorted(map(tuple, ranks.collect()))
