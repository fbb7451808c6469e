"""Ordinary work that a second attempt must take from the first, which fails at its end."""

import collections
import os
from typing import Any

from pyspark.ml import Pipeline
from pyspark.ml.classification import GBTClassifier, LogisticRegression
from pyspark.ml.clustering import KMeans
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext
first = not os.path.exists("failed")
Rate = collections.namedtuple("Rate", "factor")


def temporary_view() -> Any:
    spark.range(4).createOrReplaceTempView("numbers")
    return spark.sql("WITH n AS (SELECT * FROM numbers) SELECT sum(id) FROM n").first()


def local_rows() -> Any:
    return spark.createDataFrame([(1,), (2,)], "a int").checkpoint().count()


def class_and_broadcast() -> Any:
    factor = sc.broadcast(3)
    scaled = F.udf(lambda n: n * Rate(factor.value).factor, "long")
    return spark.range(0, 4, 1, 1).agg(F.sum(scaled("id"))).first()


def staged_file() -> Any:
    with open("staged.csv", "w") as file:
        file.write("1\n2\n")
    path = os.path.abspath("staged.csv")
    return sc.textFile(path, 1).map(int).sum(), spark.read.csv(path, inferSchema=True).count()


def drawn_seeds() -> Any:
    rows = spark.range(0, 100, 1, 2)
    sample = rows.sample(0.5).select("id", F.rand(), F.expr("uuid()"))
    in_python = sc.parallelize(range(100), 2).sample(False, 0.5)
    return sample.first(), in_python.sum(), rows._jdf.javaRDD().takeSample(True, 3).toString()


def query_time() -> Any:
    return spark.range(1).selectExpr("current_timestamp()", "to_timestamp('now')").first()


def convergence_loop() -> Any:
    guess = 1.0
    while True:
        better = spark.range(1).select((F.lit(guess) + 2 / guess) / 2).first()[0]
        if abs(better - guess) < 1e-3:
            return better
        guess = better


def fit(estimator: Any) -> Any:
    columns = ["double(id % 2) AS label", "id % 2 + sin(id) AS x", "cos(id) AS y"]
    rows = spark.range(0, 200, 1, 2).selectExpr(*columns)
    features = VectorAssembler(inputCols=["x", "y"], outputCol="features")
    return Pipeline(stages=[features, estimator]).fit(rows).stages[1]


def kmeans() -> Any:
    model = fit(KMeans(k=2, maxIter=3))
    return [list(center) for center in model.clusterCenters()], model.summary.trainingCost


def logistic_regression() -> Any:
    return fit(LogisticRegression(maxIter=3)).coefficients


def boosted_trees() -> Any:
    return fit(GBTClassifier(maxIter=3, maxDepth=2, subsamplingRate=0.8)).featureImportances


CASES = [temporary_view, local_rows, class_and_broadcast, staged_file, drawn_seeds, query_time]
CASES += [convergence_loop, kmeans, logistic_regression, boosted_trees]
scheduler = sc._jsc.sc().dagScheduler()
for case in CASES:
    before = scheduler.numTotalJobs()
    print(f"fact result of {case.__name__} = {case()}")
    print(f"fact jobs of {case.__name__} = {scheduler.numTotalJobs() - before}", flush=True)
fit(KMeans(k=2, maxIter=1)).save(os.path.abspath("model"))
if first:
    sc.setJobGroup("write", "")
    spark.range(1).write.parquet(os.path.abspath("one"))
    sc._jsc.sc().listenerBus().waitUntilEmpty()
    tracker = sc.statusTracker()
    [job] = tracker.getJobIdsForGroup("write")
    print("Spark's name:", tracker.getStageInfo(tracker.getJobInfo(job).stageIds[0]).name)
    open("failed", "w").close()
    raise RuntimeError("an outage")
