package dev.hearth.operator.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Storage;
import dev.hearth.protocol.CheckpointPolicy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads {@code checkpoint.storage}, and a pool's. */
public final class Stores {
  private static final String FIELD = "checkpoint.storage";
  private static final Map<String, String> OWNED_OPTIONS =
      Map.of(
          "access.key", "credentialsSecret",
          "secret.key", "credentialsSecret",
          "session.token", "credentialsSecret",
          "endpoint", "endpoint",
          "endpoint.region", "region",
          "path.style.access", "pathStyle");

  private Stores() {}

  /** The job's folder in this storage, whose Secrets lie in the given namespace. */
  public static Store of(Storage storage, Names names, String secretsNamespace) {
    return of(storage, names.folder(), secretsNamespace);
  }

  static Store of(Storage storage, String folder, String secretsNamespace) {
    return of(FIELD, storage, folder, secretsNamespace);
  }

  static Store of(String field, Storage storage, String folder, String secretsNamespace) {
    if (Stream.of(storage.s3(), storage.volume(), storage.uri()).filter(Objects::nonNull).count()
        != 1) {
      throw new InvalidSpecException(field, "give one of s3, volume and uri");
    }
    if (storage.s3() != null) {
      return bucket(field, storage.s3(), folder, secretsNamespace);
    }
    if (storage.volume() != null) {
      return new Store.Claim(storage.volume().claimName(), folder);
    }
    String uri = checkedUri(field + ".uri", requireNonNull(storage.uri()));
    if (uri.matches("(?i)s3[an]?:.*")) {
      throw new InvalidSpecException(
          field + ".uri", "names a bucket; use " + field + ".s3, with bucket and prefix");
    }
    return new Store.Uri(uri + (uri.endsWith("/") ? "" : "/") + folder);
  }

  /** Status shows locations, so one must hold no key; and it must not climb out of its folder. */
  static String checkedUri(String field, String uri) {
    if (uri.matches("[^/]*//[^/]*:[^/]*@.*")) {
      throw new InvalidSpecException(
          field, "must not hold a password; give it through env, from a Secret");
    }
    if ((uri + "/").contains("/../")) {
      throw new InvalidSpecException(field, "must not hold \"..\"; give the folder's full path");
    }
    return uri;
  }

  private static Store bucket(String field, Storage.S3 s3, String folder, String secretsNamespace) {
    String endpoint = s3.endpoint() == null ? null : endpoint(field, s3.endpoint());
    CheckpointPolicy.S3 access =
        new CheckpointPolicy.S3(
            endpoint,
            requireNonNullElse(s3.region(), "us-east-1"),
            requireNonNullElse(s3.pathStyle(), endpoint != null),
            options(field, s3));
    return new Store.Bucket(
        s3.bucket(),
        prefix(field, s3) + folder,
        access,
        secretsNamespace,
        s3.credentialsSecret(),
        s3.caSecret());
  }

  private static String prefix(String field, Storage.S3 s3) {
    StringBuilder prefix = new StringBuilder();
    for (String step : requireNonNullElse(s3.prefix(), "").split("/")) {
      if (step.equals(".") || step.equals("..") || step.matches("(?s).*[:\\p{Cntrl}].*")) {
        throw new InvalidSpecException(
            field + ".s3.prefix",
            "\""
                + step
                + "\" cannot be part of a Hadoop path; give plain folders, such as team/checkpoints");
      }
      prefix.append(step.isEmpty() ? "" : step + "/");
    }
    return prefix.toString();
  }

  private static String endpoint(String field, String given) {
    String url =
        (given.contains("://") ? given.strip() : "https://" + given.strip()).replaceAll("/+$", "");
    InvalidSpecException refusal =
        new InvalidSpecException(
            field + ".s3.endpoint",
            "must be a URL such as http://minio.storage:9000, or host:port for HTTPS, with no path and no keys");
    try {
      URI uri = new URI(url);
      if (uri.getHost() == null
          || uri.getPort() == 0
          || uri.getPort() > 65_535
          || !url.matches("(?i)https?://[^/?#@]+")) {
        throw refusal;
      }
      return url.toLowerCase(Locale.ROOT);
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  private static Map<String, String> options(String field, Storage.S3 s3) {
    Map<String, String> options = new TreeMap<>();
    s3.options()
        .forEach(
            (given, value) -> {
              String option = field + ".s3.options[" + given + "]";
              String key = given.replaceFirst("^fs\\.s3a\\.", "");
              if (OWNED_OPTIONS.containsKey(key)) {
                throw new InvalidSpecException(
                    option, "use " + field + ".s3." + OWNED_OPTIONS.get(key));
              }
              options.put(key, Values.text(option, value));
            });
    return options;
  }
}
