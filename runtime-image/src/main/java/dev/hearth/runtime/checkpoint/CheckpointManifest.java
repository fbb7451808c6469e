package dev.hearth.runtime.checkpoint;

import dev.hearth.runtime.job.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What makes a set of parts a checkpoint. It is written last.
 *
 * @param id names this one writing of it, and the folder of its parts
 * @param encoding "rows", or the name of the serializer that wrote the records
 * @param layout a Dataset's partitioning and ordering
 * @param computeMillis how long it took to compute and write
 * @param parts one for each partition, in order
 */
public record CheckpointManifest(
    int format,
    String id,
    String callSite,
    Fingerprint fingerprint,
    String encoding,
    @Nullable String layout,
    long computeMillis,
    List<Part> parts) {

  public static final int FORMAT = 1;
  public static final String ROWS = "rows";

  /**
   * Digests of all that decides a checkpoint's content. They are kept apart to say which changed.
   *
   * @param program the code, its arguments and its settings, and after an @ the platform that ran
   *     it
   * @param inputs the files and the earlier checkpoints that it reads
   * @param computation the plan and the values that it captured
   */
  public record Fingerprint(String program, String inputs, String computation) {
    /** For rows that depend on how Spark splits their input. */
    public Fingerprint withParallelism(int parallelism) {
      return new Fingerprint(program, inputs, computation + "@" + parallelism);
    }

    Fingerprint withoutParallelism() {
      return new Fingerprint(program, inputs, computation.replaceFirst("@.*", ""));
    }

    Fingerprint withoutPlatform() {
      return new Fingerprint(program.replaceFirst("@.*", ""), inputs, computation);
    }

    public String key() {
      return Text.digest(List.of(program, inputs, computation));
    }
  }

  /**
   * The file that one task attempt wrote.
   *
   * @param checksum CRC-32C of the file
   * @param rawBytes its length before compression
   */
  public record Part(
      int partition, long attempt, long length, long checksum, long records, long rawBytes) {
    public String name() {
      return partName(partition, attempt);
    }
  }

  public static String partsFolder(String id) {
    return "parts/" + id;
  }

  static String partName(int partition, long taskAttempt) {
    return String.format(Locale.ROOT, "%05d-%d.lz4", partition, taskAttempt);
  }

  /** The same records, written again under another id. */
  public CheckpointManifest copiedTo(String newId, List<Part> newParts) {
    return new CheckpointManifest(
        format, newId, callSite, fingerprint, encoding, layout, computeMillis, newParts);
  }

  public CheckpointManifest computedIn(long millis) {
    return new CheckpointManifest(
        format, id, callSite, fingerprint, encoding, layout, millis, parts);
  }

  public long bytes() {
    return parts.stream().mapToLong(Part::length).sum();
  }
}
