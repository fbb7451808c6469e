package dev.hearth.operator.plan;

import dev.hearth.api.Persistence;
import dev.hearth.api.Storage;
import org.jspecify.annotations.Nullable;

/**
 * What an installation gives to jobs that do not say.
 *
 * @param namespace where the Secrets of {@code storage} and {@code pool} are
 * @param historyUrl null when the chart runs no history server
 */
public record Defaults(
    String image,
    String imagePullPolicy,
    @Nullable Storage storage,
    String namespace,
    @Nullable String historyUrl,
    Persistence.@Nullable Pool pool) {
  public Defaults(
      String image, String imagePullPolicy, @Nullable Storage storage, String namespace) {
    this(image, imagePullPolicy, storage, namespace, null, null);
  }

  public static Defaults withoutStorage(String image) {
    return new Defaults(image, "IfNotPresent", null, "default");
  }
}
