package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.UsesLibraries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibrariesIT {
  @TempDir Path folder;

  private static Path jarOf(String className) throws Exception {
    return Path.of(
        Class.forName(className).getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  @Test
  void aJobComesFromS3WithItsOwnByteBuddyAFileAndAMavenPackage() throws Exception {
    String byteBuddy = "net.bytebuddy.ByteBuddy";
    String packaged = "org.opentest4j.AssertionFailedError";
    String imagesSdk = "software.amazon.awssdk.services.sts.StsClient";
    Path release = Files.createDirectories(folder.resolve("repository/org/example/errors/1"));
    Files.copy(jarOf(packaged), release.resolve("errors-1.jar"));
    Files.writeString(
        folder.resolve("ivy.xml"),
        """
        <ivysettings><settings defaultResolver="local"/><resolvers>
        <ibiblio name="local" m2compatible="true" root="%s"/></resolvers></ivysettings>
        """
            .formatted(folder.resolve("repository").toUri()));

    try (S3Server s3 = new S3Server(folder.resolve("s3")).start()) {
      Files.copy(Job.TEST_JAR, s3.bucket().resolve("job.jar"));
      Files.writeString(s3.bucket().resolve("notes.txt"), "from the bucket");
      Run run =
          s3.store(Job.of(folder, UsesLibraries.class, byteBuddy, packaged, imagesSdk))
              .with("application.file", "s3a://" + S3Server.BUCKET + "/job.jar")
              .with("application.jars", List.of(jarOf(byteBuddy).toString()))
              .with("application.files", List.of("s3a://" + S3Server.BUCKET + "/notes.txt"))
              .with("application.packages", List.of("org.example:errors:1"))
              .conf("spark.jars.ivySettings", folder.resolve("ivy.xml"))
              .conf("spark.jars.ivy", folder.resolve("ivy"))
              .succeeds();

      assertThat(run.facts())
          .containsEntry(byteBuddy, jarOf(byteBuddy).getFileName().toString())
          .containsEntry(packaged, "org.example_errors-1.jar")
          .containsEntry("file", "from the bucket");
      assertThat(run.facts().get(imagesSdk)).startsWith("sts-");
    }
  }

  @Test
  void aProgramComesOverHttps() throws IOException {
    try (S3Server s3 = new S3Server(folder.resolve("s3"))) {
      Path certificate = s3.withTls();
      s3.start();
      Files.writeString(s3.bucket().resolve("job.sql"), "SELECT 6 * 7");
      Files.setPosixFilePermissions(
          s3.bucket().resolve("job.sql"),
          java.nio.file.attribute.PosixFilePermissions.fromString("rw-r--r--"));
      Run run =
          s3.store(Job.in(folder))
              .env("AWS_CA_BUNDLE", certificate.toString())
              .with("application.file", s3.endpoint() + "/" + S3Server.BUCKET + "/job.sql")
              .succeeds();

      assertThat(run.output()).contains("|42 ");
    }
  }

  @ParameterizedTest(name = "userClassPathFirst: {0}")
  @ValueSource(booleans = {false, true})
  void aFatJarRunsWithItsOwnJacksonGuavaAndByteBuddy(boolean ownFirst) throws IOException {
    String byteBuddy = "net.bytebuddy.ByteBuddy";
    List<String> sparksToo =
        List.of("com.fasterxml.jackson.databind.ObjectMapper", "com.google.common.base.Splitter");
    Run run =
        Job.of(folder, UsesLibraries.class, byteBuddy, sparksToo.get(0), sparksToo.get(1))
            .with("application.file", fatJar().toString())
            .with(
                "application.files",
                List.of(Files.writeString(folder.resolve("notes.txt"), "notes").toString()))
            .conf("spark.driver.userClassPathFirst", ownFirst)
            .conf("spark.executor.userClassPathFirst", ownFirst)
            .withYaml("persistence.rules", "[{callSite: '*', level: DISK_ONLY, checkpoint: true}]")
            .succeeds();

    assertThat(run.facts()).containsEntry(byteBuddy, "fat.jar");
    assertThat(run.facts().get(sparksToo.get(0)).equals("fat.jar")).isEqualTo(ownFirst);
    if (ownFirst) {
      assertThat(run.facts()).containsEntry(sparksToo.get(1), "fat.jar");
    }
    assertThat(run.status("cache.datasets.0.level")).isEqualTo("DISK_ONLY");
    assertThat(run.status("checkpoints.written")).isEqualTo("1");
  }

  private Path fatJar() throws IOException {
    Path fat = folder.resolve("fat.jar");
    try (Stream<Path> libraries = Files.list(Job.ROOT.resolve("e2e/target/fat"));
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(fat))) {
      for (Path jar : Stream.concat(Stream.of(Job.TEST_JAR), libraries).toList()) {
        try (ZipFile in = new ZipFile(jar.toFile())) {
          for (ZipEntry entry :
              in.stream().filter(each -> each.getName().matches("(com|net)/.*class")).toList()) {
            out.putNextEntry(new ZipEntry(entry.getName()));
            in.getInputStream(entry).transferTo(out);
          }
        }
      }
    }
    return fat;
  }
}
