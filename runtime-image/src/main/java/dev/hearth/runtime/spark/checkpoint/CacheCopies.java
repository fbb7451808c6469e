package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.store.CheckpointStore;
import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;
import scala.reflect.ClassTag;

/**
 * Keeps a cache's records in the store, as a checkpoint's parts. The journal or the pool has the
 * manifest.
 */
public final class CacheCopies {
  private static final Logger LOG = LoggerFactory.getLogger(CacheCopies.class);

  private final CheckpointStore storage;
  private final CheckpointCatalog catalog;
  private final CheckpointWriter writer;

  private final @Nullable Cleaner pruner;

  /** A folder, as a task finds it. */
  public interface FolderOfTask extends Serializable {
    Folder open() throws IOException;
  }

  /** Where the parts of one writing lie. */
  public record Place(FolderOfTask folder, String id) implements Serializable {
    /** In the job's own folder. */
    public static Place own(String id) {
      return new Place(() -> CheckpointStore.ofThisProcess().own(), id);
    }
  }

  CacheCopies(CheckpointStore storage, CheckpointCatalog catalog, CheckpointWriter writer) {
    this(storage, catalog, writer, null);
  }

  private CacheCopies(
      CheckpointStore storage,
      CheckpointCatalog catalog,
      CheckpointWriter writer,
      @Nullable Cleaner pruner) {
    this.pruner = pruner;
    this.storage = storage;
    this.catalog = catalog;
    this.writer = writer;
  }

  /** For copies that no later attempt needs: each is deleted once nothing can read it. */
  public CacheCopies forThisAttempt() {
    return new CacheCopies(
        storage, catalog, writer, Cleaner.create(work -> Daemons.thread("copies", work)));
  }

  /** Whether this RDD's lineage was cut, so that its cache fills from a copy. */
  public static boolean fillsFromCopy(RDD<?> rdd) {
    return rdd.checkpointData().isDefined()
        && rdd.checkpointData().get() instanceof PendingCheckpoint<?> mark
        && mark.isCopy;
  }

  /** Copies parts as they are, in a job of its own. */
  public static CheckpointManifest transfer(
      SparkContext context, CheckpointManifest content, FolderOfTask from, Place to)
      throws IOException {
    CopyPart task = new CopyPart(new PartTable(content.parts()), new Place(from, content.id()), to);
    try {
      return content.copiedTo(
          to.id(), CheckpointWriter.onBehalfOf(to.id(), context, () -> task.runOn(context)));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** For parts that lie in the job's own folder. */
  public StoredCheckpoint inOwnFolder(CheckpointManifest content) {
    return new StoredCheckpoint(storage.policy().location(), content, false);
  }

  /** The layout is any text that the copy is to carry. */
  public <T> StoredCheckpoint write(RDD<T> cached, String callSite, @Nullable String layout) {
    String id = CheckpointCatalog.newId();
    Encoding encoding = new Encoding.Serialized();
    List<CheckpointManifest.Part> parts =
        CheckpointWriter.onBehalfOf(
            id, cached.context(), () -> new WritePart<T>(id, encoding).runOn(cached));
    CheckpointManifest manifest =
        new CheckpointManifest(
            CheckpointManifest.FORMAT,
            id,
            callSite,
            new CheckpointManifest.Fingerprint("", "", ""),
            encoding.name(),
            layout,
            0,
            parts);
    return inOwnFolder(manifest);
  }

  public boolean isWhole(StoredCheckpoint copy) throws IOException {
    return catalog.isWhole(copy);
  }

  public <T> CheckpointRDD<T> read(SparkContext context, StoredCheckpoint copy, ClassTag<T> type) {
    CheckpointRDD<T> records =
        new StoredCheckpointRDD<>(context, copy, new Encoding.Serialized(), type);
    if (pruner != null) {
      pruner.register(records, () -> deleteIfPossible(copy.manifest().id()));
    }
    return records;
  }

  /** Cuts an RDD's lineage, so that its cache fills from the copy. */
  public <T> void restore(RDD<T> rdd, StoredCheckpoint copy) {
    PendingCheckpoint<T> mark =
        new PendingCheckpoint<>(rdd, CheckpointRequest.of(new Encoding.Serialized(), null), writer);
    rdd.checkpointData_$eq(Option.apply(mark));
    mark.standIn(read(rdd.context(), copy, rdd.elementClassTag()));
  }

  /** Only for a copy that this driver wrote. One that stays goes with the job's folder. */
  public void deleteIfPossible(String id) {
    try {
      storage.own().delete(CheckpointManifest.partsFolder(id));
    } catch (IOException | RuntimeException e) {
      LOG.warn("The copy of a cache stays until the job ends: {}", e.toString());
    }
  }

  /** What the executors hold of a cached RDD; Long.MAX_VALUE unless they hold all of it. */
  public static long heldBytes(RDD<?> cached) {
    return CheckpointStatistics.held(cached);
  }
}
