package dev.hearth.operator.store;

import dev.hearth.protocol.Env;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to call a bucket. With no access key, the job uses its own identity.
 *
 * @param source where the keys came from, for messages
 */
public record S3Keys(
    String source,
    @Nullable String accessKey,
    @Nullable String secretKey,
    @Nullable String sessionToken,
    @Nullable String certificates) {
  public static final S3Keys NONE = new S3Keys("", null, null, null, null);

  /** As the variables that a job's processes read. */
  public Map<String, String> variables() {
    Map<String, String> variables = new TreeMap<>();
    Optional.ofNullable(accessKey).ifPresent(value -> variables.put(Env.S3_ACCESS_KEY, value));
    Optional.ofNullable(secretKey).ifPresent(value -> variables.put(Env.S3_SECRET_KEY, value));
    Optional.ofNullable(sessionToken)
        .ifPresent(value -> variables.put(Env.S3_SESSION_TOKEN, value));
    Optional.ofNullable(certificates).ifPresent(value -> variables.put(Env.S3_CA, value));
    return variables;
  }

  /** The same, with those of the pool's bucket. */
  public Map<String, String> variablesWith(S3Keys pool) {
    Map<String, String> variables = variables();
    pool.variables()
        .forEach(
            (name, value) ->
                variables.merge(
                    name.equals(Env.S3_CA) ? name : Env.ofPool(name),
                    value,
                    (first, second) -> first + "\n" + second));
    return variables;
  }

  /** Some stores quote a key in their errors. */
  String redact(String text) {
    for (String key : Arrays.asList(secretKey, sessionToken, accessKey)) {
      text = key == null || key.length() < 3 ? text : text.replace(key, "***");
    }
    return text;
  }

  @Override
  public String toString() {
    return source;
  }
}
