# Release 0.1.0 planned launch.json from this manifest. Its protocol classes wrote report.json and
# termination-message.txt. Do not update these files: images of that release are still in use.
apiVersion: hearth.dev/v1
kind: SparkJob
metadata: {name: released, namespace: team}
spec:
  application:
    file: /app.jar
    mainClass: com.example.Main
    args: [a, 1]
    jars: [/lib.jar]
    files: [/data.txt]
    packages: ["g:a:1"]
  env: [{name: A, value: b}, {name: C, valueFrom: {secretKeyRef: {name: s, key: k}}}]
  envFrom: [{configMapRef: {name: m}}]
  sparkConf: {spark.archives: /env.zip#env, spark.sql.shuffle.partitions: 8}
  driver: {javaOptions: [-Da=b]}
  executors: {count: 3, memory: 4Gi}
  persistence:
    level: AUTO
    onPartialCache: Fail
    kryo: {classes: [com.example.Edge]}
    rules: [{name: edges, callSite: "Main.java:*", level: OFF_HEAP, checkpoint: true}]
  checkpoint:
    mode: Lazy
    local: Durable
    resume: true
    restoreFrom: s3a://checkpoints/team/earlier
    storage:
      s3: {endpoint: "http://minio:9000", bucket: checkpoints, options: {retry.limit: 2}}
