package dev.hearth.operator.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.plan.Jvm;
import dev.hearth.operator.plan.Planner;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  private static final String JOB =
      """
      apiVersion: hearth.dev/v1
      kind: SparkJob
      metadata:
        name: job
      spec:
        application:
          file: app.jar
          args: [Жук, 40, true, 0.85]
        executors:
          memory: 2g
        checkpoint:
      """;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeFormAndLineEnd(String charset) throws ManifestException {
    for (String text : List.of(JOB, "\uFEFF" + JOB, JOB.replace("\n", "\r\n"))) {
      assertThat(args(Manifest.parse("f", text.getBytes(Charset.forName(charset)), Path.of("/"))))
          .containsExactly("Жук", "40", "true", "0.85");
    }
  }

  @Test
  void refusesALegacyCodePageInsteadOfGuessing() {
    assertThatThrownBy(
            () -> Manifest.parse("f", JOB.getBytes(Charset.forName("windows-1251")), Path.of("/")))
        .hasMessage("f:8: this is not valid UTF-8; save the file as UTF-8");
  }

  @Test
  void readsJsonWithTabsAndItsOwnOutput() throws Exception {
    SparkJob job = parse(JOB).job();
    job.getMetadata().setUid(Jobs.UID);

    assertThat(args(parse(Formats.JSON.writeValueAsString(job).replace("  ", "\t"))))
        .containsExactly("Жук", "40", "true", "0.85");
  }

  @Test
  void followsAnchorsAndMergeKeys() throws ManifestException {
    String anchors =
        "  driver: &size {cpu: 2, memory: &much 3g}\n  executors:\n    <<: *size\n    cpu: 4\n    disk: *much";

    Jvm executor =
        Planner.plan(
                parse(JOB.replace("  executors:\n    memory: 2g", anchors)).job(), Jobs.DEFAULTS)
            .executor();

    assertThat(List.of(executor.cpu(), executor.memory().pod(), executor.disk()))
        .hasToString("[4, 3Gi, 3Gi]");
  }

  @Test
  void findsTheJobAmongOtherDocuments() throws ManifestException {
    assertThat(parse("---\nkind: Secret\n---\n" + JOB + "---\n").job().getMetadata().getName())
        .isEqualTo("job");
  }

  @Test
  void keepsAnUnquotedValueAsTypedAndWarnsWhereKubectlWouldNot() throws ManifestException {
    Manifest manifest = parse(JOB.replace("0.85", "1.10, 007, no"));

    assertThat(args(manifest)).endsWith("1.10", "007", "no");
    assertThat(manifest.warnings())
        .hasSize(3)
        .first()
        .asString()
        .startsWith("f:8: spec.application.args[3]: kubectl may respell the unquoted 1.10");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      memory: 2g    | memroy: 2g                        | f:10: spec.executors.memroy: no such field; did you mean memory?
      memory: 2g    | count: many                       | f:10: spec.executors.count: must be a whole number
      memory: 2g    | count: 99999999999999999999       | must be at most 1000
      memory: 2g    | javaOptions: -Xss4m               | must be a list
      memory: 2g    | memory: [2g                       | expected ',' or ']'
      executors:    | Executor:                         | did you mean executors?
      checkpoint:   | executors: {}                     | f:11: spec.executors: is given twice
      checkpoint:   | persistence: {level: MEMORY_ONYL} | did you mean MEMORY_ONLY?
      checkpoint:   | checkpoint: {mode: now}           | use one of AsCoded, Eager, Lazy
      name: job     | namespace: team                   | f:3: metadata: name is required
      name: job     | name: My_Job                      | f:4: metadata.name: "My_Job" is not valid
      hearth.dev/v1 | hearth.dev/v2                     | f:1: apiVersion
      kind: SparkJob | kind: Job                        | holds no SparkJob, only "Job"
      kind: SparkJob | kind:\u00a0SparkJob              | line 2 has a no-break space
      """)
  void saysWhatIsWrongWithAMistake(String right, String wrong, String message) {
    assertThatThrownBy(() -> parse(JOB.replace(right, wrong)))
        .isInstanceOf(ManifestException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "\t", "just words", "[1, 2", "{\"kind\": ", "a: *nowhere", "? [a]\n: b"})
  void refusesWhatIsNoManifest(String text) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(ManifestException.class)
        .hasMessageStartingWith("f:");
  }

  @Test
  void theExamplesAreValid() throws Exception {
    try (Stream<Path> files = Files.list(Path.of("../examples"))) {
      List<Path> examples = files.filter(file -> file.toString().endsWith(".yaml")).toList();
      assertThat(examples).isNotEmpty();
      for (Path example : examples) {
        Manifest manifest = Manifest.read(example);
        assertThat(manifest.warnings()).isEmpty();
        assertThat(Planner.plan(manifest.job(), Jobs.DEFAULTS).names().job() + ".yaml")
            .isEqualTo(example.getFileName().toString());
      }
    }
  }

  private static Manifest parse(String text) throws ManifestException {
    return Manifest.parse("f", text.getBytes(UTF_8), Path.of("/"));
  }

  private static List<String> args(Manifest manifest) {
    return Planner.plan(manifest.job(), Jobs.DEFAULTS).code().program().args();
  }
}
