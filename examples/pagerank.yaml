# PageRank over a generated graph, with a checkpoint every third round.
apiVersion: hearth.dev/v1
kind: SparkJob
metadata:
  name: pagerank
spec:
  application:
    file: /opt/hearth/examples/hearth-examples.jar
    mainClass: com.example.PageRank
    args: ["generated:20000", "9", "3"]
  sparkConf:
    spark.sql.shuffle.partitions: "4"
  driver: {cpu: 250m, memory: 1Gi}
  executors: {count: 2, cpu: 250m, memory: 1280Mi, offHeap: 128Mi}
  persistence:
    level: MEMORY_AND_DISK_SER
  checkpoint:
    resume: true
