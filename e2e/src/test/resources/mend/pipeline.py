"""Five steps, of which the last has a typo. Each of the others reads what the one before wrote."""

import rates
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
read = spark.read.parquet
names = spark.sparkContext.broadcast({0: "north", 1: "south"})


class Regions:
    def of(self, shop: int) -> str:
        return str(names.value[shop % 2])


regions = Regions()
region = F.udf(lambda shop: regions.of(shop))
in_euros = F.udf(lambda amount: rates.in_euros(amount), "long")

orders = spark.read.csv("orders.csv", "id long, shop long, amount long")
orders.withColumn("region", region("shop")).withColumn("luck", F.rand()).write.parquet("clean")

read("clean").where("amount > 0").write.parquet("paid")

read("paid").withColumn("euros", in_euros("amount")).write.mode("append").parquet("converted")

running = F.sum("euros").over(Window.partitionBy("region").orderBy("id"))
read("converted").withColumn("running", running).write.mode("overwrite").parquet("running")

read("running").groupBy("region").agg(F.max("runing").alias("total")).write.parquet("totals")

print("fact totals =", sorted(tuple(row) for row in read("totals").collect()))
print("fact rows =", read("converted").count())
