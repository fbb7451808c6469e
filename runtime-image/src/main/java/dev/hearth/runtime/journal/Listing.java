package dev.hearth.runtime.journal;

import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * The files that the program is to see in some folders.
 *
 * @param hidesFiles whether files were left out that an earlier attempt added later in the program
 */
public record Listing(List<FileStatus> files, Source source, boolean hidesFiles) {

  /**
   * Takes the future out of a listing, as far as that can be done.
   *
   * @param recorded where in the program the listing is made, if that is known
   * @param then the version that an earlier attempt saw at that place
   */
  public static Listing of(
      List<String> locations,
      List<FileStatus> listed,
      long recorded,
      @Nullable String then,
      WriteHistory writes,
      FileVersions versions) {
    List<WriteRecord> unreached = writes.unreached(locations);
    long position =
        unreached.stream()
                .anyMatch(write -> write.position() < recorded && writes.mayHaveMoved(write))
            ? Journal.UNPLACED
            : recorded;
    List<String> hidden =
        unreached.stream()
            .filter(write -> canHide(write) && isUnwanted(write, position))
            .map(write -> write.intent().mark())
            .toList();
    List<FileStatus> files =
        listed.stream()
            .filter(file -> hidden.stream().noneMatch(file.getPath().getName()::contains))
            .toList();
    String version = versions.of(files);
    boolean fresh = versions.anyFresh(files);
    Source source;
    if (position == Journal.UNPLACED) {
      source = writes.open(locations, version, fresh);
    } else {
      List<WriteRecord> ahead =
          unreached.stream()
              .filter(write -> write.position() > position && !version.equals(then))
              .filter(write -> !canHide(write) && !WriteHistory.changesNoRow(write))
              .toList();
      source = new Source(locations, version, ahead, true, fresh);
    }
    return new Listing(files, source, files.size() < listed.size());
  }

  /** Whether what the program expects here is gone. */
  public boolean isOverwritten() {
    return source.overwritten && !source.shows.isEmpty();
  }

  private static boolean canHide(WriteRecord write) {
    WriteIntent intent = write.intent();
    return intent.onlyAddsFiles() && intent.existed() && !intent.mark().isEmpty();
  }

  private static boolean isUnwanted(WriteRecord write, long position) {
    return write.position() > position || (!write.isCommitted() && !write.intent().createsTable());
  }
}
