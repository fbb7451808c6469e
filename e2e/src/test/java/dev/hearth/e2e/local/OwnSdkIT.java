package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.OwnAwsSdk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.glue.GlueClient;

class OwnSdkIT {
  @TempDir Path folder;

  /** Packages and a fat jar reach the class loader that jars do. */
  @ParameterizedTest
  @Tag("long")
  @ValueSource(strings = {"jars", "extraClassPath"})
  void aJobUsesItsOwnAwsSdkBesideCheckpointsAndS3Paths(String givenIn) throws Exception {
    Path bundle =
        Path.of(GlueClient.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (S3Server s3 = new S3Server(folder.resolve("s3")).start();
        FakeAws glue = new FakeAws("{\"Database\": {\"Name\": \"sales\"}}")) {
      Path data = Files.createDirectory(s3.bucket().resolveSibling("data"));
      String ofData = "spark.hadoop.fs.s3a.bucket.data.";
      Job job =
          s3.store(Job.of(folder, OwnAwsSdk.class, glue.endpoint(), "s3a://data/numbers"))
              .with("checkpoint.retention.onSuccess", "Keep")
              .conf(ofData + "endpoint", s3.endpoint())
              .conf(ofData + "endpoint.region", "us-east-1")
              .conf(ofData + "path.style.access", true)
              .conf(ofData + "change.detection.mode", "none")
              .conf(
                  ofData + "aws.credentials.provider",
                  "software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider");
      List<String> keys =
          List.of(
              "-Daws.accessKeyId=" + S3Server.ACCESS_KEY,
              "-Daws.secretAccessKey=" + S3Server.SECRET_KEY);
      job.with("driver.javaOptions", keys).with("executors.javaOptions", keys);
      if (givenIn.equals("jars")) {
        job.with("application.jars", List.of(bundle.toString()));
      } else {
        job.conf("spark.driver.extraClassPath", bundle)
            .conf("spark.executor.extraClassPath", bundle);
      }

      Run run = job.succeeds();

      String own = "sales " + bundle.getFileName() + " " + bundle.getFileName();
      assertThat(run.facts())
          .containsEntry("driver", own)
          .containsEntry("executor", own)
          .containsEntry("written", "10");
      assertThat(glue.requests()).hasSize(2).allMatch(call -> call.contains("Credential=glue/"));
      assertThat(s3.keys()).anyMatch(key -> key.endsWith(".lz4"));
      assertThat(data.resolve("numbers/part-00000")).content().hasLineCount(10);
    }
  }
}
