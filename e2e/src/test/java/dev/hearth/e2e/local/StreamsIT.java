package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.WordStream;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class StreamsIT {
  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aQueryWithNoLocationCarriesOnFromS3AfterAKillAndAnEditThatMovesItsLine(@TempDir Path folder)
      throws IOException {
    Path words = Files.createDirectory(folder.resolve("words"));
    for (int file = 0; file < 3; file++) {
      Files.writeString(words.resolve(file + ".txt"), "a\nb\na\n");
    }
    try (S3Server store = new S3Server(folder.resolve("store")).start();
        RequestLog log = new RequestLog(store.port())) {
      Job job =
          S3Server.store(Job.of(folder, WordStream.class, folder, "first"), log.endpoint())
              // Hadoop 3.3 would delete the marker of each folder above each file that it writes.
              // S3Proxy takes ten seconds over every such folder that is not empty.
              .conf("spark.hadoop.fs.s3a.directory.marker.retention", "keep");
      assertThat(job.fails().facts())
          .containsEntry("batch 0", "[a:2, b:1]")
          .doesNotContainKey("batch 1");

      Run edited = job.args(folder, "edited").succeeds();

      assertThat(edited.facts())
          .isEqualTo(Map.of("in memory", "9", "batch 1", "[a:4, b:2]", "batch 2", "[a:6, b:3]"));
      JsonNode query = edited.status().at("/streams/1");
      assertThat(query.path("batch").asInt()).isEqualTo(2);
      assertThat(query.path("stateRows").asInt()).isEqualTo(2);
      assertThat(query.path("checkpointLocation").asText())
          .startsWith(edited.status("checkpoints.location") + "/streams/WordStream.java-")
          .doesNotEndWith(query.path("name").asText().replace(':', '-'));
      assertThat(log.requests())
          .anyMatch(request -> request.matches("(?s)PUT \\S*/state/\\S*delta .*"))
          .noneMatch(request -> request.toLowerCase(Locale.ROOT).contains("x-amz-copy-source"));
      assertThat(edited.status("checkpoints.state")).isEqualTo("Kept");
      assertThat(store.keys())
          .anyMatch(key -> key.endsWith("/commits/2"))
          .noneMatch(key -> key.endsWith(".tmp"));
      assertThat(folder.resolve("own/commits/2")).exists();
      assertThat(edited.condition("StreamsHealthy").path("message").asText())
          .contains("Query own", "dies with the driver's pod");
    }
  }
}
