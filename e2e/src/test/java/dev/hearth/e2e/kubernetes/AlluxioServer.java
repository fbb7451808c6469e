package dev.hearth.e2e.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hearth.e2e.cluster.PortForward;
import dev.hearth.e2e.spark.Packages;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A master and a worker in one pod, from Alluxio's Maven artifacts, and a claim with its client.
 */
final class AlluxioServer {
  private static final String VERSION = ":2.9.6";
  private static final String JAVA =
      "java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx700m -cp '/tmp/jars/*'"
          + " --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/sun.nio.ch=ALL-UNNAMED"
          + " --add-opens=java.base/java.lang=ALL-UNNAMED -Djava.net.preferIPv4Stack=true"
          + " -Dalluxio.home=/tmp/home";
  private static final String START =
      """
      until [ -e /tmp/copied ]; do sleep 0.2; done
      address=$(hostname -I | grep -Eo '([0-9]+[.]){3}[0-9]+')
      mkdir -p /tmp/home/logs /tmp/home/webui/master/build /tmp/home/webui/worker/build /tmp/under /tmp/blocks
      cat >/tmp/settings <<END
      alluxio.test.mode=true
      alluxio.master.hostname=$address
      alluxio.worker.hostname=$address
      alluxio.master.update.check.enabled=false
      alluxio.master.journal.type=NOOP
      alluxio.master.metastore=HEAP
      alluxio.master.mount.table.root.ufs=/tmp/under
      alluxio.master.worker.connect.wait.time=0s
      alluxio.security.authorization.permission.enabled=false
      alluxio.security.authentication.type=NOSASL
      alluxio.worker.tieredstore.level0.alias=SSD
      alluxio.worker.tieredstore.level0.dirs.mediumtype=SSD
      alluxio.worker.tieredstore.level0.dirs.path=/tmp/blocks
      alluxio.worker.tieredstore.level0.dirs.quota=1GB
      alluxio.user.file.writetype.default=MUST_CACHE
      END
      %1$s $(sed 's/^/-D/' /tmp/settings) alluxio.master.AlluxioMaster &
      exec %1$s $(sed 's/^/-D/' /tmp/settings) alluxio.worker.AlluxioWorker
      """
          .formatted(JAVA);

  final String root;

  /** What a job's spec needs to reach it. */
  final String spec;

  private final Tenant tenant;

  AlluxioServer(Tenant tenant) {
    this.tenant = tenant;
    root = "alluxio://alluxio." + tenant.name + ".svc:19998";
    tenant.sharedClaim("jars");
    tenant.server(
        "alluxio",
        "volumes: [{name: jars, persistentVolumeClaim: {claimName: jars}}]",
        "{command: [sh, -c, %s], volumeMounts: [{name: jars, mountPath: /shared}]}"
            .formatted(TextNode.valueOf(START)),
        "19998");
    copy(
        Packages.jarFolder(
            Stream.of("core-server-master", "core-server-worker", "underfs-local")
                .map(artifact -> "org.alluxio:alluxio-" + artifact + VERSION)
                .toList()),
        "/tmp/jars");
    tenant.kubectl.run("exec", "alluxio", "--", "touch", "/tmp/copied");
    String client = "/shared/" + tenant.name + "-alluxio.jar";
    copy(Packages.jar("org.alluxio:alluxio-shaded-client" + VERSION), client);
    spec =
        """
        application: {jars: [%1$s]}
        sparkConf: {spark.hadoop.alluxio.security.authentication.type: NOSASL}
        driver: %2$s
        executors: %2$s
        """
            .formatted(
                client,
                "{podTemplate: {spec: {volumes: [{name: jars, persistentVolumeClaim: {claimName: jars}}],"
                    + " containers: [{name: spark, volumeMounts: [{name: jars, mountPath: /shared}]}]}}}");
    ClusterJob.eventually("a worker")
        .ignoreExceptions()
        .until(() -> !ask("api/v1/master/info").path("workers").isEmpty());
  }

  /** What its master answers over HTTP. */
  JsonNode ask(String path) {
    try (PortForward forward = tenant.kubectl.portForward("pod/alluxio", 19999);
        InputStream answer =
            URI.create("http://127.0.0.1:" + forward.localPort() + "/" + path)
                .toURL()
                .openStream()) {
      return new ObjectMapper().readTree(answer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void copy(Path from, String to) {
    tenant.kubectl.run("cp", "--no-preserve", from.toString(), "alluxio:" + to);
  }
}
