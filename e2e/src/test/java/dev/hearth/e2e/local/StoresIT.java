package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.Loop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class StoresIT {
  @TempDir Path folder;

  private Job loop() {
    return Job.of(folder, Loop.class, folder, 2, 0);
  }

  @Test
  void s3UnderAPrivateCaWithNoSchemeInItsEndpoint() throws IOException {
    // The store's client must outlive the job's.
    Files.createFile(folder.resolve("close-file-systems"));
    try (S3Server s3 = new S3Server(folder.resolve("s3"))) {
      Path certificate = s3.withTls();
      s3.start();
      Run run =
          S3Server.store(loop(), "127.0.0.1:" + s3.port())
              .env("AWS_CA_BUNDLE", certificate.toString())
              .withYaml("checkpoint.retention", "{onSuccess: Keep}")
              .with("checkpoint.resume", true)
              .succeeds();

      assertThat(run.facts()).containsEntry("answer", ResumeIT.loopAnswer(2));
      assertThat(s3.keys()).filteredOn(key -> key.endsWith(".lz4")).hasSize(2 * Loop.PARTITIONS);
      assertThat(run.output() + run.status()).doesNotContain(S3Server.SECRET_KEY);
    }
  }

  /** The store is real; the token service, which only AWS has, is a stand-in. */
  @Test
  void s3WithWebIdentityIsUsedAndCleanedUnderTheJobsOwnIdentity() throws IOException {
    try (FakeAws sts = FakeAws.tokenService();
        S3Server s3 = new S3Server(folder.resolve("s3")).start()) {
      Run run =
          loop()
              .storedIn("s3: {endpoint: '" + s3.endpoint() + "', bucket: " + S3Server.BUCKET + "}")
              .env("AWS_ENDPOINT_URL_STS", sts.endpoint())
              .env("AWS_REGION", "us-east-1")
              .env("AWS_ROLE_ARN", "arn:aws:iam::123456789012:role/job")
              .env(
                  "AWS_WEB_IDENTITY_TOKEN_FILE",
                  Files.writeString(folder.resolve("token"), "pod-token").toString())
              .succeeds();

      assertThat(run.facts()).containsEntry("answer", ResumeIT.loopAnswer(2));
      assertThat(sts.requests())
          .isNotEmpty()
          .allMatch(request -> request.contains("WebIdentityToken=pod-token"));
      assertThat(run.status("checkpoints.state")).isEqualTo("Deleted");
      assertThat(s3.keys()).isEmpty();
    }
  }

  @Test
  void hdfsIsResumedFromAndCleaned() throws IOException {
    Configuration settings = new Configuration();
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build()) {
      Files.createFile(folder.resolve("die-after-1"));
      Job job =
          loop()
              .storedIn("uri: hdfs://127.0.0.1:" + hdfs.getNameNodePort() + "/jobs")
              .with("checkpoint.resume", true);
      Run run = job.succeeds();

      assertThat(run.facts()).containsEntry("answer", ResumeIT.loopAnswer(2));
      assertThat(run.status("checkpoints.restored")).isEqualTo("1");
      assertThat(job.count("round-1")).isEqualTo(Loop.PARTITIONS);
      assertThat(
              hdfs.getFileSystem()
                  .listFiles(new org.apache.hadoop.fs.Path("/jobs"), true)
                  .hasNext())
          .isFalse();
    }
  }

  /** Each JVM has a working folder of its own, so this path is a different folder for each. */
  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "needs /proc")
  void aFolderThatExecutorsCannotSeeIsRefusedBeforeAnyWork() {
    Job job = loop().storedIn("uri: file:///proc/self/cwd/private");
    Run run = job.fails();

    assertThat(run.status("message")).contains("does not see what the driver wrote");
    assertThat(run.condition("CheckpointStorageReady").path("status").asText()).isEqualTo("False");
    assertThat(job.count("round-1")).isZero();
  }
}
