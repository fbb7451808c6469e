# Generated from crds/ by: mvn test -pl crds -Dhearth.regenerate
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkjobs.hearth.dev
  annotations:
    helm.sh/resource-policy: keep
spec:
  group: hearth.dev
  names:
    kind: SparkJob
    plural: sparkjobs
    shortNames:
    - sj
    singular: sparkjob
  scope: Namespaced
  versions:
  - name: v1
    schema:
      openAPIV3Schema:
        properties:
          spec:
            properties:
              activeDeadlineSeconds:
                description: "The job fails when it has been active for this long, over all attempts. Suspending it resets the clock."
                maximum: 2.147483647E9
                minimum: 1.0
                type: integer
              application:
                description: The program to run.
                properties:
                  archives:
                    description: "Archives (.zip, .tar.gz, .tgz, .tar, .jar) to unpack in the working folder of the driver and of every executor, as paths or URIs. env.tar.gz#env unpacks to the folder env."
                    items:
                      type: string
                    maxItems: 256
                    type: array
                  args:
                    description: "The program's arguments: text, numbers or booleans. They arrive unexpanded."
                    items:
                      x-kubernetes-preserve-unknown-fields: true
                    maxItems: 1024
                    type: array
                  file:
                    description: "A .jar, .py or .sql file: a path in the image, or a URI. For hearth run, a relative path starts at the manifest."
                    maxLength: 2048
                    minLength: 1
                    type: string
                  files:
                    description: "Files to give every executor, as paths or URIs."
                    items:
                      type: string
                    maxItems: 256
                    type: array
                  jars:
                    description: "Further jars, as paths or URIs."
                    items:
                      type: string
                    maxItems: 256
                    type: array
                  mainClass:
                    description: "For a jar, the class whose main method runs. Default: the jar's Main-Class."
                    maxLength: 512
                    minLength: 1
                    type: string
                  packages:
                    description: "Maven coordinates, as group:artifact:version. The driver fetches them."
                    items:
                      type: string
                    maxItems: 256
                    type: array
                  pyFiles:
                    description: "Python modules and archives (.py, .zip, .egg), as paths or URIs."
                    items:
                      type: string
                    maxItems: 256
                    type: array
                  python:
                    description: "In place of file: a PySpark program's text."
                    maxLength: 262144
                    minLength: 1
                    type: string
                  sql:
                    description: "In place of file: SQL statements, separated by semicolons."
                    maxLength: 262144
                    minLength: 1
                    type: string
                type: object
                x-kubernetes-validations:
                - message: "give one of file, python and sql"
                  rule: "[has(self.file), has(self.python), has(self.sql)].exists_one(given, given)"
              backoffLimit:
                description: "How often a failed job is tried again. Default: 0, or 3 when checkpoint.resume is true."
                maximum: 1000.0
                minimum: 0.0
                type: integer
              checkpoint:
                description: "Where checkpoints go, whether they are reused, and when they are deleted."
                properties:
                  local:
                    default: AsCoded
                    description: "AsCoded, or Durable: localCheckpoint() goes to storage too."
                    pattern: ^(?i)(AsCoded|Durable)$
                    type: string
                  mode:
                    default: AsCoded
                    description: "AsCoded, Eager (written at the call) or Lazy (written at first use)."
                    pattern: ^(?i)(AsCoded|Eager|Lazy)$
                    type: string
                  restoreFrom:
                    description: "The status.checkpoints.location of an earlier job, whose checkpoints are read and never changed."
                    maxLength: 2048
                    minLength: 1
                    type: string
                  resume:
                    default: false
                    description: "Whether a new attempt skips the writes, actions and checkpoints that earlier ones finished."
                    type: boolean
                  retention:
                    description: When checkpoints are deleted. It can be edited at any time.
                    properties:
                      onFailure:
                        default: Keep
                        description: "Delete or Keep, when the job fails."
                        pattern: ^(?i)(Delete|Keep)$
                        type: string
                      onJobDeletion:
                        default: Delete
                        description: "Delete or Keep, when the SparkJob is deleted."
                        pattern: ^(?i)(Delete|Keep)$
                        type: string
                      onSuccess:
                        default: Delete
                        description: "Delete or Keep, when the job succeeds."
                        pattern: ^(?i)(Delete|Keep)$
                        type: string
                      ttl:
                        description: "Kept checkpoints are deleted this long after the job has finished, such as 72h, 7d or 1h30m, if the SparkJob still exists."
                        pattern: "^([0-9]{1,6}[dhms]){1,4}$"
                        type: string
                    type: object
                    default: {}
                  storage:
                    description: "Where checkpoints go: one of s3, volume and uri. Default: the chart's."
                    properties:
                      s3:
                        description: "A bucket on S3, MinIO or the like."
                        properties:
                          bucket:
                            description: "The bucket, which must exist."
                            pattern: "^[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]$"
                            type: string
                          caSecret:
                            description: A Secret whose ca.crt holds certificates to trust.
                            pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                            type: string
                          credentialsSecret:
                            description: A Secret with the keys. Omit it to use the pods' own identity.
                            pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                            type: string
                          endpoint:
                            description: "A URL, or host:port for HTTPS. Default: AWS."
                            maxLength: 512
                            minLength: 1
                            type: string
                          options:
                            description: "S3A settings for this bucket alone, with or without fs.s3a. in front."
                            maxProperties: 64
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          pathStyle:
                            description: "Whether the bucket is named in the path, not the host. Default: true when endpoint is given."
                            type: boolean
                          prefix:
                            description: "A folder in the bucket. Under it, each job gets its own folder for checkpoints, and the jobs of a pool share one."
                            maxLength: 512
                            type: string
                          region:
                            description: "The bucket's region. Default: us-east-1."
                            pattern: "^[-_a-zA-Z0-9]{1,64}$"
                            type: string
                        required:
                        - bucket
                        type: object
                      uri:
                        description: "A folder on any Hadoop file system, such as hdfs://namenode:8020/checkpoints."
                        maxLength: 1024
                        pattern: "^[a-zA-Z][-+.a-zA-Z0-9]*:/.*$"
                        type: string
                      volume:
                        description: A volume that all the job's pods can mount at once.
                        properties:
                          claimName:
                            description: "A PersistentVolumeClaim in the job's namespace; ReadWriteMany, unless all pods share a node."
                            pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                            type: string
                        required:
                        - claimName
                        type: object
                    type: object
                    x-kubernetes-validations:
                    - message: "give one of s3, volume and uri"
                      rule: "[has(self.s3), has(self.volume), has(self.uri)].exists_one(given, given)"
                type: object
                default: {}
              driver:
                description: The driver's size.
                properties:
                  cpu:
                    description: "Processors to request, such as 1, 0.5 or 500m. Default: 1."
                    x-kubernetes-preserve-unknown-fields: true
                  cpuLimit:
                    description: "The most processors that it may use; at least cpu. Default: no limit."
                    x-kubernetes-preserve-unknown-fields: true
                  disk:
                    description: "Scratch space to request, and not to exceed. Default: no request and no limit; with executors.count 0, as for executors.disk."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  heap:
                    description: "The JVM's heap, in place of memory: the pod's size is derived from it."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  javaOptions:
                    description: "Options for the JVM, one in each item."
                    items:
                      type: string
                    maxItems: 64
                    type: array
                  maxMemory:
                    description: "After running out of memory, the next driver gets more of the part that ran out, in a pod of up to this size."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  memory:
                    description: "The whole pod's memory. Default: 1Gi, or 1536Mi for a Python job; 1Gi more with executors.count 0."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  offHeap:
                    description: Room for native memory that the job's own code takes. With executors.count 0 it acts as executors.offHeap.
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  overhead:
                    description: "Room for the JVM itself. Default: a tenth of the heap, and at least 384Mi."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  podTemplate:
                    description: "Labels, annotations and pod fields, merged as by kubectl patch, except that a null deletes nothing. Spark's container is named spark."
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  pythonMemory:
                    description: "Room for Python. Default: none, or for a Python job a fifth of the pod, and at least 256Mi where there is room."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                type: object
                x-kubernetes-validations:
                - message: "give memory (the whole pod) or heap, not both"
                  rule: '!(has(self.memory) && has(self.heap))'
                - rule: "(has(self.heap) && type(self.heap) == string && self.heap.matches('[0-9]') ? int(double(self.heap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.heap.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 450"
                  message: is too small; the smallest that works is 450Mi
                  fieldPath: .heap
                - rule: "(has(self.overhead) && type(self.overhead) == string && self.overhead.matches('[0-9]') ? int(double(self.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 192"
                  message: is too small; the smallest that works is 192Mi
                  fieldPath: .overhead
                - rule: "(has(self.disk) && type(self.disk) == string && self.disk.matches('[0-9]') ? int(double(self.disk.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.disk.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 64"
                  message: is too small; the smallest that works is 64Mi
                  fieldPath: .disk
                default: {}
              env:
                description: Environment variables of driver and executors. Values are not expanded.
                items:
                  properties:
                    name:
                      description: The variable's name. Those that start with HEARTH_ are reserved.
                      maxLength: 256
                      pattern: "^[-._a-zA-Z][-._a-zA-Z0-9]*$"
                      type: string
                    value:
                      description: "Text, a number or a boolean."
                      x-kubernetes-preserve-unknown-fields: true
                    valueFrom:
                      description: "Where the value comes from, in place of value."
                      properties:
                        configMapKeyRef:
                          description: A key of a ConfigMap.
                          properties:
                            key:
                              description: The key in it.
                              maxLength: 253
                              minLength: 1
                              type: string
                            name:
                              description: The object's name.
                              pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                              type: string
                            optional:
                              description: Whether the key may be missing.
                              type: boolean
                          required:
                          - key
                          - name
                          type: object
                        secretKeyRef:
                          description: A key of a Secret.
                          properties:
                            key:
                              description: The key in it.
                              maxLength: 253
                              minLength: 1
                              type: string
                            name:
                              description: The object's name.
                              pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                              type: string
                            optional:
                              description: Whether the key may be missing.
                              type: boolean
                          required:
                          - key
                          - name
                          type: object
                      type: object
                      x-kubernetes-validations:
                      - message: give one of secretKeyRef and configMapKeyRef
                        rule: has(self.secretKeyRef) != has(self.configMapKeyRef)
                  required:
                  - name
                  type: object
                maxItems: 256
                type: array
              envFrom:
                description: Secrets and ConfigMaps whose keys all become environment variables.
                items:
                  properties:
                    configMapRef:
                      description: A ConfigMap.
                      properties:
                        name:
                          description: Its name.
                          pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                          type: string
                      required:
                      - name
                      type: object
                    prefix:
                      description: Goes before each variable's name.
                      maxLength: 256
                      type: string
                    secretRef:
                      description: A Secret.
                      properties:
                        name:
                          description: Its name.
                          pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                          type: string
                      required:
                      - name
                      type: object
                  type: object
                  x-kubernetes-validations:
                  - message: give one of secretRef and configMapRef
                    rule: has(self.secretRef) != has(self.configMapRef)
                maxItems: 32
                type: array
              executors:
                description: The executors' number and size.
                properties:
                  autoscale:
                    description: "In place of count: as many as Spark's dynamic allocation asks for."
                    properties:
                      max:
                        description: The most executors.
                        maximum: 1000.0
                        minimum: 1.0
                        type: integer
                      min:
                        default: 1
                        description: "The fewest executors, and how many the job starts with."
                        maximum: 1000.0
                        minimum: 0.0
                        type: integer
                    required:
                    - max
                    type: object
                    x-kubernetes-validations:
                    - message: min must not be above max
                      rule: self.min <= self.max
                  count:
                    description: "How many executors. With 0 the driver runs the tasks, and slots is the only other field here that applies. It can be edited while the job runs, but not to or from 0. Default: 2."
                    maximum: 1000.0
                    minimum: 0.0
                    type: integer
                  cpu:
                    description: "Processors to request for each, such as 1, 0.5 or 500m. Default: 1."
                    x-kubernetes-preserve-unknown-fields: true
                  cpuLimit:
                    description: "The most processors that each may use; at least cpu. Default: no limit."
                    x-kubernetes-preserve-unknown-fields: true
                  disk:
                    description: "Scratch space for shuffles and cached blocks, to request and not to exceed. Default: no limit; when a level uses disk, four times the pod's memory and at least 8Gi."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  heap:
                    description: "The JVM's heap, in place of memory: the pod's size is derived from it."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  javaOptions:
                    description: "Options for the JVM, one in each item."
                    items:
                      type: string
                    maxItems: 64
                    type: array
                  maxMemory:
                    description: "After running out of memory, the next executor gets more of the part that ran out, in a pod of up to this size."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  memory:
                    description: "The whole pod's memory. Default: 2Gi."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  offHeap:
                    description: "Spark's off-heap memory. Default: none, or as much as the heap when a level is OFF_HEAP."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  overhead:
                    description: "Room for the JVM itself. Default: a tenth of the heap, and at least 384Mi."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  podTemplate:
                    description: "Labels, annotations and pod fields, merged as by kubectl patch, except that a null deletes nothing. Spark's container is named spark."
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  pythonMemory:
                    description: "Room for Python. Default: none, or for a Python job a fifth of the pod, and at least 256Mi where there is room."
                    pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                      message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                  slots:
                    description: "Tasks that one executor runs at once. Default: cpu, rounded up; with count 0, driver.cpu."
                    maximum: 1024.0
                    minimum: 1.0
                    type: integer
                type: object
                x-kubernetes-validations:
                - message: "give memory (the whole pod) or heap, not both"
                  rule: '!(has(self.memory) && has(self.heap))'
                - message: "give count or autoscale, not both"
                  rule: '!(has(self.count) && has(self.autoscale))'
                - rule: "(has(self.heap) && type(self.heap) == string && self.heap.matches('[0-9]') ? int(double(self.heap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.heap.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 450"
                  message: is too small; the smallest that works is 450Mi
                  fieldPath: .heap
                - rule: "(has(self.overhead) && type(self.overhead) == string && self.overhead.matches('[0-9]') ? int(double(self.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 192"
                  message: is too small; the smallest that works is 192Mi
                  fieldPath: .overhead
                - rule: "(has(self.disk) && type(self.disk) == string && self.disk.matches('[0-9]') ? int(double(self.disk.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.disk.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 64"
                  message: is too small; the smallest that works is 64Mi
                  fieldPath: .disk
                default: {}
              image:
                description: "Any image with Spark 3.5 or 4, to which Hearth lends its runtime. Default: Hearth's own."
                maxLength: 512
                minLength: 1
                type: string
              imagePrepared:
                description: "True if the image was prepared with hearth-prepare.jar. Its pods then use the runtime in that image, and need no init container. Default: false."
                type: boolean
              imagePullPolicy:
                description: "Always, IfNotPresent or Never. Default: the chart's."
                pattern: ^(Always|IfNotPresent|Never)$
                type: string
              imagePullSecrets:
                description: Secrets for pulling the image.
                items:
                  properties:
                    name:
                      description: Its name.
                      pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                      type: string
                  required:
                  - name
                  type: object
                maxItems: 16
                type: array
              persistence:
                description: How cache() and persist() behave.
                properties:
                  kryo:
                    description: Kryo's settings.
                    properties:
                      classes:
                        description: Classes to register.
                        items:
                          type: string
                        maxItems: 1024
                        type: array
                      maxBuffer:
                        description: "The largest result of a task that Kryo can write; below 2Gi. Default: 2047Mi, or Spark's 64Mi if the code itself chooses Kryo."
                        pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                          message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                      registrationRequired:
                        description: Whether a class that is not registered fails the job.
                        type: boolean
                    type: object
                  level:
                    default: AS_CODED
                    description: "The level of every cached dataset: one of Spark's, AUTO, or AS_CODED."
                    maxLength: 40
                    pattern: "^(?i)(StorageLevel[.])?(AS_CODED|AUTO|NONE|OFF_HEAP|DISK_ONLY(_2|_3)?|MEMORY_(ONLY|AND_DISK)(_SER)?(_2)?|MEMORY_AND_DISK_DESER)$"
                    type: string
                  onPartialCache:
                    default: Warn
                    description: "Warn or Fail, when a dataset does not fit."
                    pattern: ^(?i)(Warn|Fail)$
                    type: string
                  pool:
                    description: "Where the rules with pool: true share datasets with other jobs. Default: the chart's."
                    properties:
                      maxSize:
                        description: The most that it holds. The entries that were used least recently go first.
                        pattern: "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$"
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - rule: "type(self) == string && self.matches('[0-9] ?[A-z]')"
                          message: "must be a size with a unit, such as 512Mi, 4Gi or 1.5g"
                      storage:
                        description: "Where the pool lies: one of s3, volume and uri."
                        properties:
                          s3:
                            description: "A bucket on S3, MinIO or the like."
                            properties:
                              bucket:
                                description: "The bucket, which must exist."
                                pattern: "^[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]$"
                                type: string
                              caSecret:
                                description: A Secret whose ca.crt holds certificates to trust.
                                pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                                type: string
                              credentialsSecret:
                                description: A Secret with the keys. Omit it to use the pods' own identity.
                                pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                                type: string
                              endpoint:
                                description: "A URL, or host:port for HTTPS. Default: AWS."
                                maxLength: 512
                                minLength: 1
                                type: string
                              options:
                                additionalProperties:
                                  x-kubernetes-preserve-unknown-fields: true
                                description: "S3A settings for this bucket alone, with or without fs.s3a. in front."
                                maxProperties: 64
                                type: object
                              pathStyle:
                                description: "Whether the bucket is named in the path, not the host. Default: true when endpoint is given."
                                type: boolean
                              prefix:
                                description: "A folder in the bucket. Under it, each job gets its own folder for checkpoints, and the jobs of a pool share one."
                                maxLength: 512
                                type: string
                              region:
                                description: "The bucket's region. Default: us-east-1."
                                pattern: "^[-_a-zA-Z0-9]{1,64}$"
                                type: string
                            required:
                            - bucket
                            type: object
                          uri:
                            description: "A folder on any Hadoop file system, such as hdfs://namenode:8020/checkpoints."
                            maxLength: 1024
                            pattern: "^[a-zA-Z][-+.a-zA-Z0-9]*:/.*$"
                            type: string
                          volume:
                            description: A volume that all the job's pods can mount at once.
                            properties:
                              claimName:
                                description: "A PersistentVolumeClaim in the job's namespace; ReadWriteMany, unless all pods share a node."
                                pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                                type: string
                            required:
                            - claimName
                            type: object
                        type: object
                        x-kubernetes-validations:
                        - message: "give one of s3, volume and uri"
                          rule: "[has(self.s3), has(self.volume), has(self.uri)].exists_one(given, given)"
                      ttl:
                        default: 7d
                        description: "How long an entry stays after its last use, such as 12h or 7d."
                        pattern: "^([0-9]{1,6}[dhms]){1,4}$"
                        type: string
                    required:
                    - storage
                    type: object
                  rules:
                    description: Exceptions for single datasets. The first that matches wins.
                    items:
                      properties:
                        callSite:
                          description: "A glob over the line that caches it, such as PageRank.java:42."
                          maxLength: 256
                          minLength: 1
                          type: string
                        checkpoint:
                          default: false
                          description: "Whether it also goes to checkpoint storage, and so outlives its executors."
                          type: boolean
                        level:
                          description: "Its level. Default: persistence.level."
                          maxLength: 40
                          pattern: "^(?i)(StorageLevel[.])?(AS_CODED|AUTO|NONE|OFF_HEAP|DISK_ONLY(_2|_3)?|MEMORY_(ONLY|AND_DISK)(_SER)?(_2)?|MEMORY_AND_DISK_DESER)$"
                          type: string
                        name:
                          description: A glob (* and ?) over the dataset's or table's name.
                          maxLength: 256
                          minLength: 1
                          type: string
                        pool:
                          description: "Whether it is read from the pool if another job has computed it, and put there if not."
                          type: boolean
                      type: object
                      x-kubernetes-validations:
                      - message: give name or callSite
                        rule: has(self.name) || has(self.callSite)
                    maxItems: 64
                    type: array
                  serializer:
                    description: "Kryo or Java. Default: Kryo where it gives the same values as Java, unless the code chooses."
                    pattern: ^(?i)(Kryo|Java)$
                    type: string
                type: object
                default: {}
              restartDelaySeconds:
                description: "The delay before the first restart. It doubles with each further one, up to 5 minutes; a longer one stays as it is. Default: 2."
                maximum: 86400.0
                minimum: 1.0
                type: integer
              restartPolicy:
                description: "OnFailure: a failed job is tried again, within backoffLimit. Always: the job is restarted for ever, and an edit replaces the running version. Default: OnFailure."
                pattern: ^(OnFailure|Always)$
                type: string
              serviceAccountName:
                description: "The pods' service account, for a cloud identity. Its Kubernetes token is mounted only if a pod template asks for it."
                pattern: "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$"
                type: string
              sparkConf:
                description: "Spark settings: text, numbers or booleans. A setting that has a field of its own is refused."
                maxProperties: 512
                type: object
                x-kubernetes-preserve-unknown-fields: true
                properties:
                  spark.authenticate:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.authenticate.secret:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.checkpoint.dir:
                    description: Hearth owns this setting; use checkpoint.storage.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.bindAddress:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.cores:
                    description: Hearth owns this setting; use driver.cpu.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.defaultJavaOptions:
                    description: Hearth owns this setting; use driver.javaOptions.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.extraJavaOptions:
                    description: Hearth owns this setting; use driver.javaOptions.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.host:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.memory:
                    description: Hearth owns this setting; use driver.memory or driver.heap.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.memoryOverhead:
                    description: Hearth owns this setting; use driver.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.memoryOverheadFactor:
                    description: Hearth owns this setting; use driver.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.minMemoryOverhead:
                    description: Hearth owns this setting; use driver.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.driver.port:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.dynamicAllocation.enabled:
                    description: Hearth owns this setting; use executors.autoscale.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.dynamicAllocation.initialExecutors:
                    description: Hearth owns this setting; use executors.autoscale.min.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.dynamicAllocation.maxExecutors:
                    description: Hearth owns this setting; use executors.autoscale.max.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.dynamicAllocation.minExecutors:
                    description: Hearth owns this setting; use executors.autoscale.min.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.dynamicAllocation.shuffleTracking.enabled:
                    description: Hearth owns this setting; use executors.autoscale.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.cores:
                    description: Hearth owns this setting; use executors.cpu or executors.slots.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.defaultJavaOptions:
                    description: Hearth owns this setting; use executors.javaOptions.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.extraJavaOptions:
                    description: Hearth owns this setting; use executors.javaOptions.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.instances:
                    description: Hearth owns this setting; use executors.count.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.memory:
                    description: Hearth owns this setting; use executors.memory or executors.heap.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.memoryOverhead:
                    description: Hearth owns this setting; use executors.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.memoryOverheadFactor:
                    description: Hearth owns this setting; use executors.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.minMemoryOverhead:
                    description: Hearth owns this setting; use executors.overhead.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.executor.pyspark.memory:
                    description: Hearth owns this setting; use executors.pythonMemory.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.files:
                    description: Hearth owns this setting; use application.files.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.jars:
                    description: Hearth owns this setting; use application.jars.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.jars.packages:
                    description: Hearth owns this setting; use application.packages.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kryo.classesToRegister:
                    description: Hearth owns this setting; use persistence.kryo.classes.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kryo.registrationRequired:
                    description: Hearth owns this setting; use persistence.kryo.registrationRequired.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kryoserializer.buffer.max:
                    description: Hearth owns this setting; use persistence.kryo.maxBuffer.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kubernetes.authenticate.driver.serviceAccountName:
                    description: Hearth owns this setting; use serviceAccountName.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kubernetes.container.image:
                    description: Hearth owns this setting; use image.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kubernetes.driver.podTemplateFile:
                    description: Hearth owns this setting; use driver.podTemplate.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.kubernetes.executor.podTemplateFile:
                    description: Hearth owns this setting; use executors.podTemplate.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.local.dir:
                    description: Hearth owns this setting; use executors.disk.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.master:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.memory.offHeap.enabled:
                    description: Hearth owns this setting; use executors.offHeap.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.memory.offHeap.size:
                    description: Hearth owns this setting; use executors.offHeap.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.remote:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.serializer:
                    description: Hearth owns this setting; use persistence.serializer.
                    x-kubernetes-preserve-unknown-fields: true
                  spark.submit.deployMode:
                    description: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself."
                    x-kubernetes-preserve-unknown-fields: true
                  spark.submit.pyFiles:
                    description: Hearth owns this setting; use application.pyFiles.
                    x-kubernetes-preserve-unknown-fields: true
                x-kubernetes-validations:
                - rule: '!has(dyn(self).spark__dot__authenticate)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.authenticate']"
                - rule: '!has(dyn(self).spark__dot__authenticate__dot__secret)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.authenticate.secret']"
                - rule: '!has(dyn(self).spark__dot__checkpoint__dot__dir)'
                  message: Hearth owns this setting; use checkpoint.storage
                  fieldPath: "['spark.checkpoint.dir']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__bindAddress)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.driver.bindAddress']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__cores)'
                  message: Hearth owns this setting; use driver.cpu
                  fieldPath: "['spark.driver.cores']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__defaultJavaOptions)'
                  message: Hearth owns this setting; use driver.javaOptions
                  fieldPath: "['spark.driver.defaultJavaOptions']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__extraJavaOptions)'
                  message: Hearth owns this setting; use driver.javaOptions
                  fieldPath: "['spark.driver.extraJavaOptions']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__host)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.driver.host']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__memory)'
                  message: Hearth owns this setting; use driver.memory or driver.heap
                  fieldPath: "['spark.driver.memory']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__memoryOverhead)'
                  message: Hearth owns this setting; use driver.overhead
                  fieldPath: "['spark.driver.memoryOverhead']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__memoryOverheadFactor)'
                  message: Hearth owns this setting; use driver.overhead
                  fieldPath: "['spark.driver.memoryOverheadFactor']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__minMemoryOverhead)'
                  message: Hearth owns this setting; use driver.overhead
                  fieldPath: "['spark.driver.minMemoryOverhead']"
                - rule: '!has(dyn(self).spark__dot__driver__dot__port)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.driver.port']"
                - rule: '!has(dyn(self).spark__dot__dynamicAllocation__dot__enabled)'
                  message: Hearth owns this setting; use executors.autoscale
                  fieldPath: "['spark.dynamicAllocation.enabled']"
                - rule: '!has(dyn(self).spark__dot__dynamicAllocation__dot__initialExecutors)'
                  message: Hearth owns this setting; use executors.autoscale.min
                  fieldPath: "['spark.dynamicAllocation.initialExecutors']"
                - rule: '!has(dyn(self).spark__dot__dynamicAllocation__dot__maxExecutors)'
                  message: Hearth owns this setting; use executors.autoscale.max
                  fieldPath: "['spark.dynamicAllocation.maxExecutors']"
                - rule: '!has(dyn(self).spark__dot__dynamicAllocation__dot__minExecutors)'
                  message: Hearth owns this setting; use executors.autoscale.min
                  fieldPath: "['spark.dynamicAllocation.minExecutors']"
                - rule: '!has(dyn(self).spark__dot__dynamicAllocation__dot__shuffleTracking__dot__enabled)'
                  message: Hearth owns this setting; use executors.autoscale
                  fieldPath: "['spark.dynamicAllocation.shuffleTracking.enabled']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__cores)'
                  message: Hearth owns this setting; use executors.cpu or executors.slots
                  fieldPath: "['spark.executor.cores']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__defaultJavaOptions)'
                  message: Hearth owns this setting; use executors.javaOptions
                  fieldPath: "['spark.executor.defaultJavaOptions']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__extraJavaOptions)'
                  message: Hearth owns this setting; use executors.javaOptions
                  fieldPath: "['spark.executor.extraJavaOptions']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__instances)'
                  message: Hearth owns this setting; use executors.count
                  fieldPath: "['spark.executor.instances']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__memory)'
                  message: Hearth owns this setting; use executors.memory or executors.heap
                  fieldPath: "['spark.executor.memory']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__memoryOverhead)'
                  message: Hearth owns this setting; use executors.overhead
                  fieldPath: "['spark.executor.memoryOverhead']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__memoryOverheadFactor)'
                  message: Hearth owns this setting; use executors.overhead
                  fieldPath: "['spark.executor.memoryOverheadFactor']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__minMemoryOverhead)'
                  message: Hearth owns this setting; use executors.overhead
                  fieldPath: "['spark.executor.minMemoryOverhead']"
                - rule: '!has(dyn(self).spark__dot__executor__dot__pyspark__dot__memory)'
                  message: Hearth owns this setting; use executors.pythonMemory
                  fieldPath: "['spark.executor.pyspark.memory']"
                - rule: '!has(dyn(self).spark__dot__files)'
                  message: Hearth owns this setting; use application.files
                  fieldPath: "['spark.files']"
                - rule: '!has(dyn(self).spark__dot__jars)'
                  message: Hearth owns this setting; use application.jars
                  fieldPath: "['spark.jars']"
                - rule: '!has(dyn(self).spark__dot__jars__dot__packages)'
                  message: Hearth owns this setting; use application.packages
                  fieldPath: "['spark.jars.packages']"
                - rule: '!has(dyn(self).spark__dot__kryo__dot__classesToRegister)'
                  message: Hearth owns this setting; use persistence.kryo.classes
                  fieldPath: "['spark.kryo.classesToRegister']"
                - rule: '!has(dyn(self).spark__dot__kryo__dot__registrationRequired)'
                  message: Hearth owns this setting; use persistence.kryo.registrationRequired
                  fieldPath: "['spark.kryo.registrationRequired']"
                - rule: '!has(dyn(self).spark__dot__kryoserializer__dot__buffer__dot__max)'
                  message: Hearth owns this setting; use persistence.kryo.maxBuffer
                  fieldPath: "['spark.kryoserializer.buffer.max']"
                - rule: '!has(dyn(self).spark__dot__kubernetes__dot__authenticate__dot__driver__dot__serviceAccountName)'
                  message: Hearth owns this setting; use serviceAccountName
                  fieldPath: "['spark.kubernetes.authenticate.driver.serviceAccountName']"
                - rule: '!has(dyn(self).spark__dot__kubernetes__dot__container__dot__image)'
                  message: Hearth owns this setting; use image
                  fieldPath: "['spark.kubernetes.container.image']"
                - rule: '!has(dyn(self).spark__dot__kubernetes__dot__driver__dot__podTemplateFile)'
                  message: Hearth owns this setting; use driver.podTemplate
                  fieldPath: "['spark.kubernetes.driver.podTemplateFile']"
                - rule: '!has(dyn(self).spark__dot__kubernetes__dot__executor__dot__podTemplateFile)'
                  message: Hearth owns this setting; use executors.podTemplate
                  fieldPath: "['spark.kubernetes.executor.podTemplateFile']"
                - rule: '!has(dyn(self).spark__dot__local__dot__dir)'
                  message: Hearth owns this setting; use executors.disk
                  fieldPath: "['spark.local.dir']"
                - rule: '!has(dyn(self).spark__dot__master)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.master']"
                - rule: '!has(dyn(self).spark__dot__memory__dot__offHeap__dot__enabled)'
                  message: Hearth owns this setting; use executors.offHeap
                  fieldPath: "['spark.memory.offHeap.enabled']"
                - rule: '!has(dyn(self).spark__dot__memory__dot__offHeap__dot__size)'
                  message: Hearth owns this setting; use executors.offHeap
                  fieldPath: "['spark.memory.offHeap.size']"
                - rule: '!has(dyn(self).spark__dot__remote)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.remote']"
                - rule: '!has(dyn(self).spark__dot__serializer)'
                  message: Hearth owns this setting; use persistence.serializer
                  fieldPath: "['spark.serializer']"
                - rule: '!has(dyn(self).spark__dot__submit__dot__deployMode)'
                  message: "Hearth owns this setting; remove it, since Hearth creates and connects driver and executors itself"
                  fieldPath: "['spark.submit.deployMode']"
                - rule: '!has(dyn(self).spark__dot__submit__dot__pyFiles)'
                  message: Hearth owns this setting; use application.pyFiles
                  fieldPath: "['spark.submit.pyFiles']"
              startDeadlineSeconds:
                default: 600
                description: "The job fails when it has waited this long for storage, a driver or any executor. It never fails a job with restartPolicy Always."
                maximum: 2.147483647E9
                minimum: 1.0
                type: integer
              suspend:
                default: false
                description: "True removes the job's pods. False again starts a new attempt, which backoffLimit does not count."
                type: boolean
              ttlSecondsAfterFinished:
                description: The SparkJob is deleted this long after it has finished.
                maximum: 2.147483647E9
                minimum: 0.0
                type: integer
            required:
            - application
            type: object
            description: "What to run, and how."
            x-kubernetes-validations:
            - rule: "(has(self.driver.memory) && type(self.driver.memory) == string && self.driver.memory.matches('[0-9]') ? int(double(self.driver.memory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.memory.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 450 + (has(self.driver.overhead) && type(self.driver.overhead) == string && self.driver.overhead.matches('[0-9]') ? int(double(self.driver.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (384)) + (has(self.driver.pythonMemory) && type(self.driver.pythonMemory) == string && self.driver.pythonMemory.matches('[0-9]') ? int(double(self.driver.pythonMemory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.pythonMemory.find('[A-z]').lowerAscii()].orValue(1e9)) : ((has(self.application.python) || (has(self.application.file) && self.application.file.matches('(?is)[.]py([?].*)?$'))) ? 128 : 0)) + (has(self.driver.offHeap) && type(self.driver.offHeap) == string && self.driver.offHeap.matches('[0-9]') ? int(double(self.driver.offHeap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.offHeap.find('[A-z]').lowerAscii()].orValue(1e9)) : (self.executors.?count.orValue(2) == 0 && (self.persistence.level.matches('(?i)OFF_HEAP') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.matches('(?i)OFF_HEAP')))) ? 64 : 0))"
              message: "is too small for its heap, off-heap memory, Python and overhead"
              messageExpression: "'is too small; the smallest that works is %dMi'.format([450 + (has(self.driver.overhead) && type(self.driver.overhead) == string && self.driver.overhead.matches('[0-9]') ? int(double(self.driver.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (384)) + (has(self.driver.pythonMemory) && type(self.driver.pythonMemory) == string && self.driver.pythonMemory.matches('[0-9]') ? int(double(self.driver.pythonMemory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.pythonMemory.find('[A-z]').lowerAscii()].orValue(1e9)) : ((has(self.application.python) || (has(self.application.file) && self.application.file.matches('(?is)[.]py([?].*)?$'))) ? 128 : 0)) + (has(self.driver.offHeap) && type(self.driver.offHeap) == string && self.driver.offHeap.matches('[0-9]') ? int(double(self.driver.offHeap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.driver.offHeap.find('[A-z]').lowerAscii()].orValue(1e9)) : (self.executors.?count.orValue(2) == 0 && (self.persistence.level.matches('(?i)OFF_HEAP') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.matches('(?i)OFF_HEAP')))) ? 64 : 0))])"
              fieldPath: .driver.memory
            - rule: "(has(self.executors.memory) && type(self.executors.memory) == string && self.executors.memory.matches('[0-9]') ? int(double(self.executors.memory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.memory.find('[A-z]').lowerAscii()].orValue(1e9)) : (1099511627776)) >= 450 + (has(self.executors.overhead) && type(self.executors.overhead) == string && self.executors.overhead.matches('[0-9]') ? int(double(self.executors.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (384)) + (has(self.executors.pythonMemory) && type(self.executors.pythonMemory) == string && self.executors.pythonMemory.matches('[0-9]') ? int(double(self.executors.pythonMemory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.pythonMemory.find('[A-z]').lowerAscii()].orValue(1e9)) : ((has(self.application.python) || (has(self.application.file) && self.application.file.matches('(?is)[.]py([?].*)?$'))) ? 128 : 0)) + (has(self.executors.offHeap) && type(self.executors.offHeap) == string && self.executors.offHeap.matches('[0-9]') ? int(double(self.executors.offHeap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.offHeap.find('[A-z]').lowerAscii()].orValue(1e9)) : ((self.persistence.level.matches('(?i)OFF_HEAP') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.matches('(?i)OFF_HEAP')))) ? 64 : 0))"
              message: "is too small for its heap, off-heap memory, Python and overhead"
              messageExpression: "'is too small; the smallest that works is %dMi'.format([450 + (has(self.executors.overhead) && type(self.executors.overhead) == string && self.executors.overhead.matches('[0-9]') ? int(double(self.executors.overhead.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.overhead.find('[A-z]').lowerAscii()].orValue(1e9)) : (384)) + (has(self.executors.pythonMemory) && type(self.executors.pythonMemory) == string && self.executors.pythonMemory.matches('[0-9]') ? int(double(self.executors.pythonMemory.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.pythonMemory.find('[A-z]').lowerAscii()].orValue(1e9)) : ((has(self.application.python) || (has(self.application.file) && self.application.file.matches('(?is)[.]py([?].*)?$'))) ? 128 : 0)) + (has(self.executors.offHeap) && type(self.executors.offHeap) == string && self.executors.offHeap.matches('[0-9]') ? int(double(self.executors.offHeap.find('[0-9.]+')) * {'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}[?self.executors.offHeap.find('[A-z]').lowerAscii()].orValue(1e9)) : ((self.persistence.level.matches('(?i)OFF_HEAP') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.matches('(?i)OFF_HEAP')))) ? 64 : 0))])"
              fieldPath: .executors.memory
            - rule: "(has(self.executors.autoscale) ? self.executors.autoscale.min : self.executors.?count.orValue(2)) >= 2 || !(self.persistence.level.endsWith('_2') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.endsWith('_2'))))"
              message: a level that keeps 2 copies needs at least 2 executors
              fieldPath: .executors
            - rule: "(has(self.executors.autoscale) ? self.executors.autoscale.min : self.executors.?count.orValue(2)) >= 3 || !(self.persistence.level.endsWith('_3') || (has(self.persistence.rules) && self.persistence.rules.exists(r, has(r.level) && r.level.endsWith('_3'))))"
              message: a level that keeps 3 copies needs at least 3 executors
              fieldPath: .executors
          status:
            properties:
              advice:
                description: "Sentences that name a field to change, and the value."
                items:
                  type: string
                type: array
              attempt:
                description: "The latest attempt, from 1; 0 before the first."
                type: integer
              cache:
                description: What the job caches. It stays when the job has finished.
                properties:
                  cached:
                    description: The share of computed partitions that the cache holds.
                    type: string
                  capacity:
                    description: "Storage memory of all executors, on heap."
                    type: string
                  datasetCount:
                    description: How many datasets the job has cached.
                    type: integer
                  datasets:
                    description: "The ten that matter most, troubled ones first."
                    items:
                      properties:
                        cachedPartitions:
                          description: Those that the cache holds.
                          type: integer
                        callSite:
                          description: The line that cached it.
                          type: string
                        disk:
                          description: Its size on disk.
                          type: string
                        evictedPartitions:
                          description: Those pushed out of the cache at some time.
                          type: integer
                        level:
                          description: The level that was applied.
                          type: string
                        lostPartitions:
                          description: Those whose last copy went with an executor.
                          type: integer
                        memory:
                          description: Its size on heap.
                          type: string
                        name:
                          description: "Its name, or its table's."
                          type: string
                        offHeap:
                          description: Its size off heap.
                          type: string
                        partitions:
                          description: All its partitions.
                          type: integer
                        pool:
                          description: "What the pool has done for it, if a rule shares it."
                          properties:
                            hits:
                              description: "How often it was read from the pool, and not computed."
                              type: integer
                            notShared:
                              description: Why it is not shared.
                              type: string
                            stored:
                              description: Whether this attempt put it into the pool.
                              type: boolean
                            timeSaved:
                              description: "What computing it had taken, less the time to fetch it."
                              type: string
                          type: object
                        reads:
                          description: "The most times that one partition was asked for, the first included."
                          type: integer
                        recomputeTime:
                          description: What those cost.
                          type: string
                        recomputedPartitions:
                          description: Computations of a partition after its first.
                          type: integer
                        replicas:
                          description: The fewest copies of any cached partition.
                          type: integer
                        requestedLevel:
                          description: The level that the code asked for.
                          type: string
                        skew:
                          description: "Its largest partition over its median one, such as 1.2x."
                          type: string
                      type: object
                    type: array
                  diskUsed:
                    description: Cached blocks on the executors' disks.
                    type: string
                  offHeapCapacity:
                    description: "Storage memory of all executors, off heap."
                    type: string
                  offHeapUsed:
                    description: How much of it is in use.
                    type: string
                  used:
                    description: "How much of it is in use; for a finished job, the most that was."
                    type: string
                type: object
              checkpoints:
                description: The job's checkpoints.
                properties:
                  location:
                    description: The job's own folder.
                    type: string
                  message:
                    description: "Until when they are kept, or why they are not deleted."
                    type: string
                  notRestored:
                    description: "Lines whose checkpoints could not be reused, and why."
                    items:
                      type: string
                    type: array
                  pruned:
                    description: Checkpoints deleted because the job no longer needs them.
                    type: integer
                  restored:
                    description: Checkpoints that it got back instead of computing them.
                    type: integer
                  resume:
                    description: "What a job that resumes has skipped, replayed and stored."
                    properties:
                      redone:
                        description: "Lines that ran again, and why."
                        items:
                          type: string
                        type: array
                      replayedActions:
                        description: Actions whose recorded result was returned.
                        type: integer
                      restoredCaches:
                        description: Cached datasets that were read back from the store.
                        type: integer
                      skipped:
                        description: "Lines whose writes were skipped, each with its target."
                        items:
                          type: string
                        type: array
                      skippedWrites:
                        description: Writes that an earlier attempt had committed.
                        type: integer
                      storedCaches:
                        description: Cached datasets that were copied to the store.
                        type: integer
                      timeSaved:
                        description: How long the skipped writes and replayed actions had taken.
                        type: string
                    type: object
                  size:
                    description: "The size of those written or restored, and not pruned."
                    type: string
                  state:
                    description: "InUse, Kept, Deleting, Deleted or LeftBehind."
                    enum:
                    - Deleted
                    - Deleting
                    - InUse
                    - Kept
                    - LeftBehind
                    type: string
                  timeSaved:
                    description: How long the restored ones had taken to compute.
                    type: string
                  written:
                    description: Checkpoints that the latest attempt wrote.
                    type: integer
                type: object
              completionTime:
                description: When the job succeeded or failed.
                format: date-time
                type: string
              conditions:
                description: The job's outcome and health.
                items:
                  properties:
                    lastTransitionTime:
                      description: When status last changed.
                      format: date-time
                      type: string
                    message:
                      description: "The cause, and what to change."
                      type: string
                    observedGeneration:
                      description: The generation of the spec that this is about.
                      type: integer
                    reason:
                      description: A fixed word for the cause.
                      type: string
                    status:
                      description: "True, False or Unknown."
                      type: string
                    type:
                      description: "Complete, Failed, CheckpointStorageReady, CacheHealthy, MemoryHealthy or StreamsHealthy."
                      type: string
                  required:
                  - type
                  type: object
                type: array
                x-kubernetes-list-type: map
                x-kubernetes-list-map-keys:
                - type
              driverPod:
                description: "The latest attempt's driver, whose log is the job's output."
                type: string
              executors:
                description: The executors.
                properties:
                  lost:
                    description: "How many ended before their time, over all attempts."
                    type: integer
                  running:
                    description: How many are running.
                    type: integer
                  wanted:
                    description: How many the job should have now.
                    type: integer
                type: object
              historyUrl:
                description: "The latest attempt's page in the history server, if the chart runs one."
                type: string
              memory:
                description: "How memory is split, and how much was used."
                properties:
                  driver:
                    description: The driver's.
                    properties:
                      heap:
                        description: The JVM's heap.
                        type: string
                      offHeap:
                        description: Off-heap memory.
                        type: string
                      overhead:
                        description: Room for the JVM itself.
                        type: string
                      peakContainer:
                        description: The most resident memory.
                        type: string
                      peakHeap:
                        description: The most heap in use after a garbage collection.
                        type: string
                      peakOffHeap:
                        description: The most of Spark's off-heap memory in use.
                        type: string
                      pod:
                        description: "The container's request and limit: the sum of heap, offHeap, python and overhead."
                        type: string
                      python:
                        description: Room for Python.
                        type: string
                    type: object
                  executor:
                    description: Each executor's; peaks are the highest of any.
                    properties:
                      heap:
                        description: The JVM's heap.
                        type: string
                      offHeap:
                        description: Off-heap memory.
                        type: string
                      overhead:
                        description: Room for the JVM itself.
                        type: string
                      peakContainer:
                        description: The most resident memory.
                        type: string
                      peakHeap:
                        description: The most heap in use after a garbage collection.
                        type: string
                      peakOffHeap:
                        description: The most of Spark's off-heap memory in use.
                        type: string
                      pod:
                        description: "The container's request and limit: the sum of heap, offHeap, python and overhead."
                        type: string
                      python:
                        description: Room for Python.
                        type: string
                    type: object
                type: object
              message:
                description: "The reason in full, and what to change."
                type: string
              observedGeneration:
                description: The generation of the spec that this status is about.
                type: integer
              phase:
                description: "Pending, Running, Restarting, Suspended, Succeeded or Failed."
                enum:
                - Failed
                - Pending
                - Restarting
                - Running
                - Succeeded
                - Suspended
                type: string
              reason:
                description: "A fixed word for why the job waits, restarts or failed."
                type: string
              startTime:
                description: When the job became active.
                format: date-time
                type: string
              streams:
                description: "The job's streaming queries, running ones first; up to 20."
                items:
                  properties:
                    active:
                      description: Whether it runs.
                      type: boolean
                    batch:
                      description: The number of the last batch that this attempt finished.
                      type: integer
                    batchTime:
                      description: How long the batch took.
                      type: string
                    checkpointLocation:
                      description: Where its offsets and state are.
                      type: string
                    inputRowsPerSecond:
                      description: How fast rows arrive.
                      type: number
                    lag:
                      description: Records that Kafka had and the batch left unread.
                      type: integer
                    name:
                      description: "Its queryName, or else the line that started it."
                      type: string
                    processedRowsPerSecond:
                      description: How fast rows are processed.
                      type: number
                    stateRows:
                      description: The rows in its state.
                      type: integer
                    stateSize:
                      description: The memory that its state takes.
                      type: string
                    watermark:
                      description: The event time before which rows count as late.
                      type: string
                  type: object
                type: array
              tracking:
                description: The operator's own notes. They may change between versions.
                properties:
                  attemptOpen:
                    description: Whether the latest attempt is still going on.
                    type: boolean
                  cleanupSince:
                    description: When deleting the checkpoints began.
                    format: date-time
                    type: string
                  diskEvictions:
                    description: Drivers evicted because their node's disk was full.
                    type: integer
                  driverGrown:
                    description: What the driver has grown to.
                    properties:
                      heap:
                        description: "The heap, in MiB."
                        type: integer
                      overhead:
                        description: "The overhead, in MiB."
                        type: integer
                    type: object
                  executorCrashes:
                    description: Executors that crashed in a row.
                    type: integer
                  executorGrown:
                    description: What executors have grown to.
                    properties:
                      heap:
                        description: "The heap, in MiB."
                        type: integer
                      overhead:
                        description: "The overhead, in MiB."
                        type: integer
                    type: object
                  executorIds:
                    description: "The executors last seen, such as 1-3,5."
                    type: string
                  failures:
                    description: Failed attempts that count towards backoffLimit.
                    type: integer
                  folderUnused:
                    description: Whether no attempt has used the job's folder in the default store.
                    type: boolean
                  grewAfterExecutor:
                    description: The last executor of this attempt that was started before they did.
                    type: integer
                  grewInAttempt:
                    description: Whether anything has grown in this attempt.
                    type: boolean
                  holdsStreams:
                    description: Whether the job's folder holds a stream's checkpoint.
                    type: boolean
                  lastCrashReason:
                    description: The reason for the last executor's crash.
                    type: string
                  lastCrashTime:
                    description: When the last of them did.
                    format: date-time
                    type: string
                  lastExecutorId:
                    description: The highest executor id of this attempt.
                    type: integer
                  logsEvents:
                    description: Whether the latest attempt writes a log for the history server.
                    type: boolean
                  queue:
                    description: The queue in which the job has a Workload of Kueue's.
                    type: string
                  rejection:
                    description: Set while nodes turn the job's pods away.
                    properties:
                      last:
                        description: When the last was.
                        format: date-time
                        type: string
                      message:
                        description: Why.
                        type: string
                      since:
                        description: When the first was turned away.
                        format: date-time
                        type: string
                    type: object
                  retryTime:
                    description: The earliest start of the next attempt.
                    format: date-time
                    type: string
                  revision:
                    description: "For restartPolicy Always: the version that was started last."
                    properties:
                      digest:
                        description: A digest of the fields that its processes depend on.
                        type: string
                      runningSince:
                        description: Since when the open attempt has run.
                        format: date-time
                        type: string
                      stoppingSince:
                        description: Since when the open attempt has been asked to stop for an edit.
                        format: date-time
                        type: string
                    type: object
                  unwantedSince:
                    description: Since when Spark has given up on an executor that still runs.
                    format: date-time
                    type: string
                  waitingSince:
                    description: Since when the job has been unable to work.
                    format: date-time
                    type: string
                type: object
              uiService:
                description: "The Service and port of the Spark UI, while the job runs."
                type: string
            type: object
            description: What has happened to the job.
        type: object
        description: A Spark job whose caches and checkpoints Hearth looks after.
        required:
        - spec
        x-kubernetes-validations:
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.application) ? has(oldSelf.spec.application) && self.spec.application == oldSelf.spec.application : !has(oldSelf.spec.application)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.application
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || ((has(self.spec.checkpoint.local) ? has(oldSelf.spec.checkpoint.local) && self.spec.checkpoint.local == oldSelf.spec.checkpoint.local : !has(oldSelf.spec.checkpoint.local)) && (has(self.spec.checkpoint.mode) ? has(oldSelf.spec.checkpoint.mode) && self.spec.checkpoint.mode == oldSelf.spec.checkpoint.mode : !has(oldSelf.spec.checkpoint.mode)) && (has(self.spec.checkpoint.restoreFrom) ? has(oldSelf.spec.checkpoint.restoreFrom) && self.spec.checkpoint.restoreFrom == oldSelf.spec.checkpoint.restoreFrom : !has(oldSelf.spec.checkpoint.restoreFrom)) && (has(self.spec.checkpoint.resume) ? has(oldSelf.spec.checkpoint.resume) && self.spec.checkpoint.resume == oldSelf.spec.checkpoint.resume : !has(oldSelf.spec.checkpoint.resume)) && (has(self.spec.checkpoint.storage) ? has(oldSelf.spec.checkpoint.storage) && self.spec.checkpoint.storage == oldSelf.spec.checkpoint.storage : !has(oldSelf.spec.checkpoint.storage)))"
          message: "cannot change once the job has started, except for retention; delete the job and apply it again"
          fieldPath: .spec.checkpoint
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.driver) ? has(oldSelf.spec.driver) && self.spec.driver == oldSelf.spec.driver : !has(oldSelf.spec.driver)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.driver
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.env) ? has(oldSelf.spec.env) && self.spec.env == oldSelf.spec.env : !has(oldSelf.spec.env)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.env
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.envFrom) ? has(oldSelf.spec.envFrom) && self.spec.envFrom == oldSelf.spec.envFrom : !has(oldSelf.spec.envFrom)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.envFrom
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.executors.autoscale) ? has(oldSelf.spec.executors.autoscale) && self.spec.executors.autoscale == oldSelf.spec.executors.autoscale : !has(oldSelf.spec.executors.autoscale)) && (has(dyn(self.spec.executors).cpu) ? has(dyn(oldSelf.spec.executors).cpu) && dyn(self.spec.executors).cpu == dyn(oldSelf.spec.executors).cpu : !has(dyn(oldSelf.spec.executors).cpu)) && (has(dyn(self.spec.executors).cpuLimit) ? has(dyn(oldSelf.spec.executors).cpuLimit) && dyn(self.spec.executors).cpuLimit == dyn(oldSelf.spec.executors).cpuLimit : !has(dyn(oldSelf.spec.executors).cpuLimit)) && (has(self.spec.executors.disk) ? has(oldSelf.spec.executors.disk) && self.spec.executors.disk == oldSelf.spec.executors.disk : !has(oldSelf.spec.executors.disk)) && (has(self.spec.executors.heap) ? has(oldSelf.spec.executors.heap) && self.spec.executors.heap == oldSelf.spec.executors.heap : !has(oldSelf.spec.executors.heap)) && (has(self.spec.executors.javaOptions) ? has(oldSelf.spec.executors.javaOptions) && self.spec.executors.javaOptions == oldSelf.spec.executors.javaOptions : !has(oldSelf.spec.executors.javaOptions)) && (has(self.spec.executors.maxMemory) ? has(oldSelf.spec.executors.maxMemory) && self.spec.executors.maxMemory == oldSelf.spec.executors.maxMemory : !has(oldSelf.spec.executors.maxMemory)) && (has(self.spec.executors.memory) ? has(oldSelf.spec.executors.memory) && self.spec.executors.memory == oldSelf.spec.executors.memory : !has(oldSelf.spec.executors.memory)) && (has(self.spec.executors.offHeap) ? has(oldSelf.spec.executors.offHeap) && self.spec.executors.offHeap == oldSelf.spec.executors.offHeap : !has(oldSelf.spec.executors.offHeap)) && (has(self.spec.executors.overhead) ? has(oldSelf.spec.executors.overhead) && self.spec.executors.overhead == oldSelf.spec.executors.overhead : !has(oldSelf.spec.executors.overhead)) && (has(self.spec.executors.podTemplate) ? has(oldSelf.spec.executors.podTemplate) && self.spec.executors.podTemplate == oldSelf.spec.executors.podTemplate : !has(oldSelf.spec.executors.podTemplate)) && (has(self.spec.executors.pythonMemory) ? has(oldSelf.spec.executors.pythonMemory) && self.spec.executors.pythonMemory == oldSelf.spec.executors.pythonMemory : !has(oldSelf.spec.executors.pythonMemory)) && (has(self.spec.executors.slots) ? has(oldSelf.spec.executors.slots) && self.spec.executors.slots == oldSelf.spec.executors.slots : !has(oldSelf.spec.executors.slots)))"
          message: "cannot change once the job has started, except for count; delete the job and apply it again"
          fieldPath: .spec.executors
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.image) ? has(oldSelf.spec.image) && self.spec.image == oldSelf.spec.image : !has(oldSelf.spec.image)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.image
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.imagePrepared) ? has(oldSelf.spec.imagePrepared) && self.spec.imagePrepared == oldSelf.spec.imagePrepared : !has(oldSelf.spec.imagePrepared)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.imagePrepared
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.imagePullPolicy) ? has(oldSelf.spec.imagePullPolicy) && self.spec.imagePullPolicy == oldSelf.spec.imagePullPolicy : !has(oldSelf.spec.imagePullPolicy)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.imagePullPolicy
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.imagePullSecrets) ? has(oldSelf.spec.imagePullSecrets) && self.spec.imagePullSecrets == oldSelf.spec.imagePullSecrets : !has(oldSelf.spec.imagePullSecrets)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.imagePullSecrets
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.persistence) ? has(oldSelf.spec.persistence) && self.spec.persistence == oldSelf.spec.persistence : !has(oldSelf.spec.persistence)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.persistence
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || ((has(self.spec.restartPolicy) ? has(oldSelf.spec.restartPolicy) && self.spec.restartPolicy == oldSelf.spec.restartPolicy : !has(oldSelf.spec.restartPolicy)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.restartPolicy
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.serviceAccountName) ? has(oldSelf.spec.serviceAccountName) && self.spec.serviceAccountName == oldSelf.spec.serviceAccountName : !has(oldSelf.spec.serviceAccountName)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.serviceAccountName
        - rule: "oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || ((has(self.spec.sparkConf) ? has(oldSelf.spec.sparkConf) && self.spec.sparkConf == oldSelf.spec.sparkConf : !has(oldSelf.spec.sparkConf)))"
          message: cannot change once the job has started; delete the job and apply it again
          fieldPath: .spec.sparkConf
        - rule: oldSelf.?status.attempt.orValue(0) == 0 || oldSelf.spec.?restartPolicy.orValue('') == 'Always' || (self.spec.executors.?count.orValue(2) == 0) == (oldSelf.spec.executors.?count.orValue(2) == 0)
          message: cannot change to or from 0 once the job has started; delete the job and apply it again
          fieldPath: .spec.executors.count
    served: true
    storage: true
    subresources:
      status: {}
    additionalPrinterColumns:
    - name: Phase
      type: string
      jsonPath: .status.phase
    - name: Attempt
      type: integer
      jsonPath: .status.attempt
    - name: Executors
      type: integer
      jsonPath: .status.executors.running
    - name: Cached
      type: string
      jsonPath: .status.cache.cached
    - name: Checkpoints
      type: integer
      jsonPath: .status.checkpoints.written
    - name: Age
      type: date
      jsonPath: .metadata.creationTimestamp
    - name: Reason
      type: string
      jsonPath: .status.reason
      priority: 1
