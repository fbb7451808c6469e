package dev.hearth.operator.kubernetes.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.store.S3Keys;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a bucket's keys and certificates from the Secrets that its storage names. */
public record StoreSecrets(BiFunction<String, String, @Nullable Secret> secrets) {
  /** With the Secrets of the cluster. */
  public static StoreSecrets of(KubernetesClient client) {
    return new StoreSecrets(
        (namespace, name) -> client.secrets().inNamespace(namespace).withName(name).get());
  }

  /** The names that AWS, MinIO, its operator, Bitnami's chart and Hadoop use, in pairs. */
  private static final List<List<String>> KEY_NAMES =
      List.of(
          List.of("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"),
          List.of("accessKey", "secretKey"),
          List.of("accessKeyId", "secretAccessKey"),
          List.of("ACCESS_KEY_ID", "ACCESS_SECRET_KEY"),
          List.of("MINIO_ACCESS_KEY", "MINIO_SECRET_KEY"),
          List.of("CONSOLE_ACCESS_KEY", "CONSOLE_SECRET_KEY"),
          List.of("fs.s3a.access.key", "fs.s3a.secret.key"),
          List.of("rootUser", "rootPassword"),
          List.of("MINIO_ROOT_USER", "MINIO_ROOT_PASSWORD"));

  /** All that a job's processes are given. */
  public Map<String, String> variables(Plan plan) throws ProblemException {
    return read(plan.store())
        .variablesWith(plan.pool() == null ? S3Keys.NONE : read(plan.pool().store(), Pool.FIELD));
  }

  public S3Keys read(@Nullable Store store) throws ProblemException {
    return read(store, "checkpoint");
  }

  private S3Keys read(@Nullable Store store, String owner) throws ProblemException {
    if (!(store instanceof Store.Bucket bucket)) {
      return S3Keys.NONE;
    }
    String certificates = null;
    if (bucket.caSecret() != null) {
      Secret secret = get(bucket, bucket.caSecret(), owner + ".storage.s3.caSecret");
      certificates =
          value(secret, "ca.crt", "tls.crt", "public.crt")
              .orElseThrow(() -> incomplete(secret, "a key ca.crt, with certificates in PEM"));
    }
    if (bucket.credentialsSecret() == null) {
      return new S3Keys("", null, null, null, certificates);
    }
    Secret secret =
        get(bucket, bucket.credentialsSecret(), owner + ".storage.s3.credentialsSecret");
    for (List<String> names : KEY_NAMES) {
      Optional<String> access = value(secret, names.get(0));
      Optional<String> key = value(secret, names.get(1));
      if (access.isPresent() && key.isPresent()) {
        return new S3Keys(
            "Secret " + bucket.secretsNamespace() + "/" + bucket.credentialsSecret(),
            access.get(),
            key.get(),
            value(secret, "AWS_SESSION_TOKEN", "sessionToken").orElse(null),
            certificates);
      }
    }
    throw incomplete(
        secret, "the keys AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or accessKey and secretKey");
  }

  /** The first of these keys, whatever its letter case and separators, without echo's newline. */
  static Optional<String> value(Secret secret, String... names) {
    Map<String, String> data = requireNonNullElse(secret.getData(), Map.of());
    return Stream.of(names)
        .flatMap(
            name ->
                data.entrySet().stream().filter(entry -> bare(entry.getKey()).equals(bare(name))))
        .map(entry -> new String(Base64.getDecoder().decode(entry.getValue()), UTF_8).strip())
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private Secret get(Store.Bucket bucket, String name, String field) throws ProblemException {
    Secret secret = secrets.apply(bucket.secretsNamespace(), name);
    if (secret == null) {
      throw new ProblemException(
          Reason.SECRET_NOT_FOUND,
          "Secret %s/%s does not exist. Create it, or correct %s."
              .formatted(bucket.secretsNamespace(), name, field));
    }
    return secret;
  }

  private static ProblemException incomplete(Secret secret, String needs) {
    return new ProblemException(
        Reason.SECRET_INCOMPLETE,
        "Secret %s/%s needs %s."
            .formatted(secret.getMetadata().getNamespace(), secret.getMetadata().getName(), needs));
  }

  private static String bare(String name) {
    return name.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
  }
}
