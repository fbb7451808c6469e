package dev.hearth.operator.validation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelException;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.types.SimpleType;
import dev.cel.extensions.CelExtensions;
import dev.cel.extensions.CelOptionalLibrary;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.CelRuntime;
import dev.hearth.api.SparkJob;
import dev.hearth.operator.manifest.Formats;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Evaluates the CRD's CEL rules as an API server does, but without its type and cost checks. */
final class CrdRules {
  private static final JsonNode SCHEMA = schema();
  private static final Map<String, CelRuntime.Program> PROGRAMS = new HashMap<>();
  private static final Cel CEL =
      CelFactory.standardCelBuilder()
          .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
          .addCompilerLibraries(CelOptionalLibrary.INSTANCE, CelExtensions.strings())
          .addRuntimeLibraries(CelOptionalLibrary.INSTANCE, CelExtensions.strings())
          .addVar("self", SimpleType.DYN)
          .addVar("oldSelf", SimpleType.DYN)
          // Kubernetes adds this function to CEL.
          .addFunctionDeclarations(
              CelFunctionDecl.newFunctionDeclaration(
                  "find",
                  CelOverloadDecl.newMemberOverload(
                      "find", SimpleType.STRING, SimpleType.STRING, SimpleType.STRING)))
          .addFunctionBindings(
              CelFunctionBinding.from(
                  "find",
                  String.class,
                  String.class,
                  (text, regex) ->
                      Pattern.compile(regex)
                          .matcher(text)
                          .results()
                          .map(MatchResult::group)
                          .findFirst()
                          .orElse("")))
          .build();

  private CrdRules() {}

  /** The messages of the rules that refuse a new job with these fields of spec. */
  static List<String> onCreate(String spec) throws IOException {
    return check(SCHEMA, job(spec, 0), null);
  }

  /** The messages of the rules that refuse an edit of a job in this attempt. */
  static List<String> onEdit(String before, String after, int attempt) throws IOException {
    return check(SCHEMA, job(after, attempt), job(before, attempt));
  }

  private static Object job(String spec, int attempt) throws IOException {
    String application = spec.contains("application:") ? "" : "application: {file: /app.jar}, ";
    return value(
        SCHEMA,
        Formats.YAML.readTree(
            "{spec: {%s%s}, status: {attempt: %d}}".formatted(application, spec, attempt)));
  }

  /** What CEL sees of a value: defaults are filled in, and dots in keys are escaped. */
  private static Object value(JsonNode schema, JsonNode node) {
    if (node.isArray()) {
      return node.valueStream().map(item -> value(schema.path("items"), item)).toList();
    }
    if (!node.isObject()) {
      return node.isIntegralNumber()
          ? node.asLong()
          : Formats.JSON.convertValue(node, Object.class);
    }
    JsonNode known = schema.path("properties");
    Map<String, Object> fields = new HashMap<>();
    known.forEachEntry(
        (name, field) -> {
          if (field.has("default")) {
            fields.put(name, value(field, field.get("default")));
          }
        });
    node.forEachEntry(
        (name, field) -> fields.put(name.replace(".", "__dot__"), value(known.path(name), field)));
    return fields;
  }

  /** Only the root has rules that compare with the old object. */
  private static List<String> check(JsonNode schema, Object self, Object oldSelf) {
    List<String> refusals = new ArrayList<>();
    for (JsonNode rule : schema.path("x-kubernetes-validations")) {
      String text = rule.get("rule").asText();
      if ((oldSelf != null || !text.contains("oldSelf"))
          && !holds(text, self, requireNonNullElse(oldSelf, self))) {
        refusals.add(rule.path("fieldPath").asText() + " " + rule.get("message").asText());
      }
    }
    if (self instanceof List<?> items) {
      items.forEach(item -> refusals.addAll(check(schema.path("items"), item, null)));
    } else if (self instanceof Map<?, ?> fields) {
      fields.forEach(
          (name, field) ->
              refusals.addAll(check(schema.path("properties").path((String) name), field, null)));
    }
    return refusals;
  }

  private static boolean holds(String rule, Object self, Object oldSelf) {
    try {
      if (!PROGRAMS.containsKey(rule)) {
        PROGRAMS.put(rule, CEL.createProgram(CEL.compile(rule).getAst()));
      }
      return (Boolean) PROGRAMS.get(rule).eval(Map.of("self", self, "oldSelf", oldSelf));
    } catch (CelException e) {
      throw new AssertionError(rule, e);
    }
  }

  private static JsonNode schema() {
    try (InputStream crd = SparkJob.class.getResourceAsStream("crd.yaml")) {
      return Formats.YAML.readTree(crd).at("/spec/versions/0/schema/openAPIV3Schema");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
