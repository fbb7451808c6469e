# Generated from crds/ by: mvn test -pl crds -Dhearth.regenerate
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: cronsparkjobs.hearth.dev
  annotations:
    helm.sh/resource-policy: keep
spec:
  group: hearth.dev
  names:
    kind: CronSparkJob
    plural: cronsparkjobs
    shortNames:
    - csj
    singular: cronsparkjob
  scope: Namespaced
  versions:
  - name: v1
    schema:
      openAPIV3Schema:
        properties:
          spec:
            properties:
              concurrencyPolicy:
                default: Allow
                description: "When a run is due and an earlier one has not finished: Allow both, Forbid the new one until then, or Replace the old one."
                pattern: ^(Allow|Forbid|Replace)$
                type: string
              failedJobsHistoryLimit:
                default: 1
                description: How many runs that failed are kept.
                maximum: 10000.0
                minimum: 0.0
                type: integer
              jobTemplate:
                description: The SparkJob that each run is. An edit applies to later runs.
                properties:
                  metadata:
                    description: For each run's SparkJob.
                    properties:
                      annotations:
                        additionalProperties:
                          type: string
                        description: Its annotations.
                        maxProperties: 256
                        type: object
                      labels:
                        additionalProperties:
                          type: string
                        description: "Its labels, such as Kueue's queue name."
                        maxProperties: 256
                        type: object
                    type: object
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
                    description: The spec of a SparkJob.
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
                required:
                - spec
                type: object
              schedule:
                description: "Minute, hour, day of month, month and day of week, such as 15 2 * * *. Or a word such as @daily, or an interval such as @every 90m."
                maxLength: 256
                minLength: 1
                type: string
              startingDeadlineSeconds:
                description: "A run that cannot start this soon after its time is skipped. Default: no limit."
                maximum: 2.147483647E9
                minimum: 0.0
                type: integer
              successfulJobsHistoryLimit:
                default: 3
                description: How many runs that succeeded are kept.
                maximum: 10000.0
                minimum: 0.0
                type: integer
              suspend:
                default: false
                description: True starts no further runs. Those that have started go on.
                type: boolean
              timeZone:
                description: "The schedule's time zone, such as Europe/Berlin. Default: UTC."
                maxLength: 64
                minLength: 1
                type: string
            required:
            - jobTemplate
            - schedule
            type: object
            description: "What to run, and when."
          status:
            properties:
              active:
                description: The runs that have not finished.
                items:
                  properties:
                    name:
                      description: Its SparkJob.
                      type: string
                  type: object
                type: array
              lastScheduleTime:
                description: The time of the last run that was started.
                format: date-time
                type: string
              lastSuccessfulTime:
                description: When a run last succeeded.
                format: date-time
                type: string
              message:
                description: "The reason in full, and what to change."
                type: string
              nextScheduleTime:
                description: The time of the next run.
                format: date-time
                type: string
              observedGeneration:
                description: The generation of the spec that this status is about.
                type: integer
              reason:
                description: A fixed word for why a run has not started.
                type: string
            type: object
            description: What has been run.
        type: object
        description: A SparkJob that is run on a schedule.
        required:
        - spec
        x-kubernetes-validations:
        - rule: size(self.metadata.name) <= 200
          message: "the name can have at most 200 characters, because each run adds its time"
    served: true
    storage: true
    subresources:
      status: {}
    additionalPrinterColumns:
    - name: Schedule
      type: string
      jsonPath: .spec.schedule
    - name: Zone
      type: string
      jsonPath: .spec.timeZone
    - name: Suspend
      type: boolean
      jsonPath: .spec.suspend
    - name: Last
      type: date
      jsonPath: .status.lastScheduleTime
    - name: Next
      type: string
      jsonPath: .status.nextScheduleTime
    - name: Age
      type: date
      jsonPath: .metadata.creationTimestamp
    - name: Reason
      type: string
      jsonPath: .status.reason
      priority: 1
