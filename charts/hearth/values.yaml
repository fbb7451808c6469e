image:
  # Where `mvn package jib:build -Dimage.repository=...` pushed /operator and /spark.
  repository: hearth
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Secrets for pulling the operator's image. Jobs name their own.
  pullSecrets: []
  # What the images were built for. Hearth's pods and the jobs' go only to such nodes. Empty: to any.
  architecture: amd64

# Turn it off for every release but one, or where the CRD is applied by hand.
installCRD: true

# The namespaces whose SparkJobs are served. Empty: all of them.
watchNamespaces: []

operator:
  # One leads; another takes over when it goes.
  replicas: 1
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

jobs:
  # The image of jobs that name none. Default: <image.repository>/spark:<image.tag>.
  image: ""

# For every pod: the operator's, the S3 server's and the jobs'. Any user id works. Where the
# platform assigns ids, set the three to null.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 185
  runAsGroup: 185
  fsGroup: 185
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault

checkpoint:
  # For jobs that name none; the same fields as a SparkJob's checkpoint.storage. Its Secrets lie in
  # the release's namespace, and every such job is given its keys.
  storage: {}
  # The S3 endpoints that the operator calls when a job names them, such as "https://*.example.com".
  allowedEndpoints: ["*"]
  # How long a failing store may delay the deletion of a job.
  cleanupSeconds: 120

# For the jobs that share datasets and name no pool; the same fields as a SparkJob's
# persistence.pool. Each namespace gets a folder of its own, with these limits. The Secrets lie in
# the release's namespace, and every such job is given their keys.
pool:
  storage: {}
  maxSize: 100Gi
  ttl: 7d

# Spark's history server, for the jobs that use the default storage. It has no login of its own.
history:
  enabled: false
  # Where users reach it, for status.historyUrl. Default: its Service inside the cluster.
  url: ""
  # Event logs are deleted at this age.
  maxAge: 7d
  # For a cloud identity, where the store has no credentialsSecret.
  serviceAccountName: ""
  # Further settings of the server, such as spark.history.fs.update.interval.
  sparkConf: {}
  resources:
    requests: {cpu: 100m, memory: 2Gi}
    limits: {memory: 2Gi}

monitoring:
  # These three need the Prometheus operator. Take at most one of the monitors.
  podMonitor: false
  serviceMonitor: false
  alerts: false
  # A ConfigMap that Grafana's sidecar loads.
  dashboard: false
  # For all of them, such as the release label that your Prometheus selects by.
  labels: {}

# A one-pod S3 server, for trying Hearth out. It is the default storage unless another is given,
# and it loses its data with its pod.
trialS3:
  enabled: false
  image: chrislusf/seaweedfs:4.48
  size: 10Gi
  # A Secret of yours with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. Default: random keys, which
  # are new each time where the chart is rendered without a cluster, as Argo CD does.
  credentialsSecret: ""
  resources:
    requests: {cpu: 50m, memory: 256Mi}
