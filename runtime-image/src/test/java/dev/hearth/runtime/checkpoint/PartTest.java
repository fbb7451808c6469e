package dev.hearth.runtime.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.store.Folder;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartTest {
  @TempDir Path root;
  private Folder folder;
  private final byte[] content = new byte[400_000];

  @BeforeEach
  void open() throws IOException {
    folder = new Folder(root.toUri().toString(), new Configuration());
    Random random = new Random(1);
    for (int i = 0; i < content.length; i++) {
      content[i] = (byte) (i % 100 < 50 ? random.nextInt(256) : 0);
    }
  }

  private CheckpointManifest.Part write(int partition, byte[] bytes) throws IOException {
    return PartWriter.write(
        folder,
        "id",
        partition,
        7,
        out -> {
          out.write(bytes);
          return 1;
        });
  }

  private Path file(CheckpointManifest.Part part) {
    return root.resolve("parts/id").resolve(part.name());
  }

  /** Fails the test if a byte that was not written is ever handed out. */
  private void read(CheckpointManifest.Part part, byte[] expected) throws IOException {
    try (PartReader reader = new PartReader(folder, "id", part)) {
      try {
        DataInputStream in = new DataInputStream(reader.content());
        byte[] chunk = new byte[1000];
        for (int at = 0; at < expected.length; at += chunk.length) {
          in.readFully(chunk);
          assertThat(Arrays.equals(chunk, 0, chunk.length, expected, at, at + chunk.length))
              .isTrue();
        }
        reader.verifyEnd();
      } catch (IOException e) {
        throw reader.explain(e);
      }
    }
  }

  private void assertDamaged(CheckpointManifest.Part part) {
    assertThatThrownBy(() -> read(part, content))
        .isInstanceOf(JobFailure.class)
        .hasMessageContaining(part.name());
  }

  @Test
  void aPartIsCompressedAndMayBeEmpty() throws IOException {
    CheckpointManifest.Part part = write(0, content);
    read(part, content);
    read(write(1, new byte[0]), new byte[0]);

    assertThat(part.length()).isEqualTo(Files.size(file(part))).isLessThan(part.rawBytes());
  }

  @Test
  void anyFlippedBitAndAnyCutIsNoticed() throws IOException {
    CheckpointManifest.Part part = write(0, content);
    byte[] whole = Files.readAllBytes(file(part));
    Random random = new Random(2);
    for (int i = 0; i < 100; i++) {
      byte[] flipped = whole.clone();
      flipped[i < 25 ? i : random.nextInt(whole.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(file(part), flipped);
      assertDamaged(part);
      Files.write(
          file(part),
          Arrays.copyOf(whole, i < 25 ? whole.length - 1 - i : random.nextInt(whole.length)));
      assertDamaged(part);
    }
  }

  @Test
  void anotherPartDoesNotPassForAMissingOne() throws IOException {
    CheckpointManifest.Part part = write(0, content);
    Files.delete(file(part));
    assertDamaged(part);

    Files.copy(file(write(1, new byte[content.length])), file(part));
    assertDamaged(part);
  }
}
