package dev.hearth.operator.plan;

import dev.hearth.api.Persistence;
import dev.hearth.api.Storage;
import dev.hearth.protocol.PoolPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pool of a job that shares datasets. */
public record Pool(Store store, Size maxSize, Duration ttl) {
  public static final String FIELD = "persistence.pool";

  /** Where a pod finds a pool that lies on a claim of its own. */
  public static final String MOUNT = "/mnt/hearth-pool";

  /** All that Hearth puts into a pool's storage is in this folder. */
  private static final String FOLDER = "hearth-pool";

  /** A manifest's own pool, whose Secrets lie in the given namespace. */
  public static Pool of(Persistence.Pool spec, String secretsNamespace) {
    return of(spec, FOLDER, secretsNamespace);
  }

  /** Null if no rule needs one, or there is none. The chart's has a folder for each namespace. */
  static @Nullable Pool of(Persistence spec, Names names, Defaults defaults) {
    Pool own = spec.pool() == null ? null : of(spec.pool(), names.namespace());
    if (!isWanted(spec)) {
      return null;
    }
    return own != null || defaults.pool() == null
        ? own
        : of(defaults.pool(), names.namespace() + "/" + FOLDER, defaults.namespace());
  }

  /** A pool in a folder of this machine, with the manifest's limits if it has any. */
  public static Pool in(Path folder, Persistence.@Nullable Pool limits) {
    Storage storage = new Storage(null, null, "file://" + folder);
    return of(
        limits == null
            ? new Persistence.Pool(storage, "100Gi", "7d")
            : new Persistence.Pool(storage, limits.maxSize(), limits.ttl()),
        "");
  }

  public static boolean isWanted(Persistence spec) {
    return spec.rules().stream().anyMatch(Persistence.Rule::pool);
  }

  private static Pool of(Persistence.Pool spec, String folder, String secretsNamespace) {
    Size maxSize = Size.parse(FIELD + ".maxSize", spec.maxSize());
    Duration ttl = Values.duration(spec.ttl());
    if (maxSize.bytes() == 0 || ttl.isZero()) {
      throw new InvalidSpecException(
          FIELD + (ttl.isZero() ? ".ttl" : ".maxSize"),
          "would keep nothing; give more than 0, or leave it out");
    }
    return new Pool(
        Stores.of(FIELD + ".storage", spec.storage(), folder, secretsNamespace), maxSize, ttl);
  }

  /** The claim that pods must mount at {@link #MOUNT}. A pod cannot have one claim twice. */
  public Optional<String> claimBeside(@Nullable Store checkpoints) {
    return store instanceof Store.Claim claim
            && !(checkpoints instanceof Store.Claim other
                && other.claimName().equals(claim.claimName()))
        ? Optional.of(claim.claimName())
        : Optional.empty();
  }

  public PoolPolicy policy(@Nullable Store checkpoints) {
    return new PoolPolicy(
        store instanceof Store.Claim claim && claimBeside(checkpoints).isPresent()
            ? "file://" + MOUNT + "/" + claim.folder()
            : store.location(),
        store instanceof Store.Bucket bucket ? bucket.access() : null,
        maxSize.bytes(),
        ttl.toSeconds());
  }
}
