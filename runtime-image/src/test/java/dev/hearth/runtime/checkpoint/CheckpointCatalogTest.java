package dev.hearth.runtime.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointCatalogTest {
  private static final CheckpointManifest.Fingerprint FIRST =
      new CheckpointManifest.Fingerprint("program", "inputs", "first#1");
  private static final CheckpointManifest.Fingerprint SECOND =
      new CheckpointManifest.Fingerprint("program", "inputs", "second#1");

  @TempDir Path root;

  private CheckpointStore storage(Path folder) {
    return new CheckpointStore(
        new CheckpointPolicy(
            "file://" + folder, null, CheckpointPolicy.Mode.AS_CODED, false, true, null, ""),
        Map.of());
  }

  private CheckpointCatalog newDriver() throws IOException {
    CheckpointCatalog catalog = new CheckpointCatalog(storage(root));
    catalog.open();
    return catalog;
  }

  private StoredCheckpoint write(
      CheckpointCatalog catalog, CheckpointManifest.Fingerprint fingerprint) throws IOException {
    String id = CheckpointCatalog.newId();
    CheckpointManifest.Part part = PartWriter.write(storage(root).own(), id, 0, 0, out -> 0);
    return catalog.commit(
        new CheckpointManifest(
            CheckpointManifest.FORMAT,
            id,
            "Job.java:1",
            fingerprint,
            CheckpointManifest.ROWS,
            null,
            5,
            List.of(part)));
  }

  private Path partsOf(StoredCheckpoint stored) {
    return root.resolve(CheckpointManifest.partsFolder(stored.manifest().id()));
  }

  @Test
  void anOldDriverThatIsStillAliveNeitherDeletesNorReplacesWhatTheNewOneUses() throws IOException {
    CheckpointCatalog old = newDriver();
    StoredCheckpoint first = write(old, FIRST);
    CheckpointCatalog current = newDriver();
    assertThat(current.restore("Job.java:1", FIRST)).contains(first);
    StoredCheckpoint ours = write(current, SECOND);

    StoredCheckpoint theirs = write(old, SECOND);
    old.prune(first, true);

    assertThat(partsOf(first)).isNotEmptyDirectory();
    assertThat(partsOf(ours)).isNotEmptyDirectory().isNotEqualTo(partsOf(theirs));
  }

  @Test
  void whatAReplayWouldReadIsNotPruned() throws IOException {
    CheckpointCatalog catalog = newDriver();
    StoredCheckpoint read = write(catalog, FIRST);
    catalog.prune(read, false);

    assertThat(partsOf(read)).isNotEmptyDirectory();
  }

  @Test
  void aPrunedCheckpointIsSteppedOverOnlyWhileTheLaterOnesAreWhole() throws IOException {
    CheckpointCatalog catalog = newDriver();
    StoredCheckpoint first = write(catalog, FIRST);
    StoredCheckpoint second = write(catalog, SECOND);
    catalog.prune(first, true);
    assertThat(partsOf(first)).doesNotExist();
    assertThat(newDriver().restore("Job.java:1", FIRST).orElseThrow().hollow()).isTrue();

    Files.delete(partsOf(second).resolve(second.manifest().parts().get(0).name()));
    assertThat(newDriver().restore("Job.java:1", FIRST)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"'\"records\":0', '\"records\":1'", "'}]}}', ''"})
  void aManifestThatWasChangedOrCutIsNoCheckpoint(String from, String to) throws IOException {
    Path file = root.resolve(CheckpointIndex.Entry.of(write(newDriver(), FIRST).manifest()).file());
    assertThat(Files.readString(file)).contains(from);
    Files.writeString(file, Files.readString(file).replace(from, to));

    CheckpointCatalog next = newDriver();
    assertThat(next.restore("Job.java:1", FIRST)).isEmpty();
    assertThat(next.report(0).notRestored())
        .extracting(CheckpointReport.NotRestored::reason)
        .containsExactly("its manifest cannot be read");
  }

  @ParameterizedTest
  @CsvSource({
    "program@17, inputs, ",
    "program@21, inputs, the Java version",
    "another@21, inputs, the program",
    "program, inputs, ",
    "program, others, its input files"
  })
  void thePlatformCountsIfItWasRecorded(String program, String inputs, String reason)
      throws IOException {
    write(newDriver(), new CheckpointManifest.Fingerprint(program, inputs, "first#1"));

    CheckpointCatalog next = newDriver();
    CheckpointManifest.Fingerprint now =
        new CheckpointManifest.Fingerprint("program@17", "inputs", "first#1");
    assertThat(next.restore("Job.java:1", now).isPresent()).isEqualTo(reason == null);
    if (reason != null) {
      assertThat(next.report(0).notRestored().get(0).reason()).startsWith(reason);
    }
  }

  /** Written by the first release. It must open in every later one. */
  @Test
  void formatOneOpens() throws IOException {
    Files.writeString(
        Files.createDirectories(root.resolve("manifests"))
            .resolve("20215d83-d7a97eb76c15f08cb6ec457c842476da-one.json"),
        """
        {"checksum":"0dc5eb1453c97fe0c86ca22f75690ccb",
        "manifest":{"format":1,"id":"one","callSite":"Job.java:1",
        "fingerprint":{"program":"program","inputs":"inputs","computation":"first#1"},
        "encoding":"rows","layout":null,"computeMillis":5,
        "parts":[{"partition":0,"attempt":3,"length":52,"checksum":4134003571,"records":1,"rawBytes":10}]}}""");
    Files.write(
        Files.createDirectories(root.resolve("parts/one")).resolve("00000-3.lz4"),
        HexFormat.of()
            .parseHex(
                "4c5a34426c6f636b170a0000000a000000289d720a666f726d6174206f6e654c5a34426c6f636b17000000000000000000000000"));

    StoredCheckpoint stored = newDriver().restore("Job.java:1", FIRST).orElseThrow();
    try (PartReader reader =
        new PartReader(storage(root).own(), "one", stored.manifest().parts().get(0))) {
      assertThat(new String(reader.content().readAllBytes(), UTF_8)).isEqualTo("format one");
      reader.verifyEnd();
    }
  }
}
