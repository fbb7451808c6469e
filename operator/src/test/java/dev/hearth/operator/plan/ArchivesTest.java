package dev.hearth.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.operator.Jobs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchivesTest {
  @Test
  void archivesJoinThoseInSparkConf() {
    Plan plan =
        Jobs.plan(
            "application: {file: /a.py, archives: ['local:///env.tgz#env', 's3a://b/c.zip']}, sparkConf: {spark.archives: /old.zip}");

    assertThat(plan.sparkConf())
        .containsEntry("spark.archives", "/old.zip,/env.tgz#env,s3a://b/c.zip");
    assertThat(Jobs.plan("").sparkConf()).doesNotContainKey("spark.archives");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.zip#", "#a", "a.zip#b#c", "a.zip#../b", "a.zip#..", "a.zip,b.zip"})
  void aBadArchiveIsRefused(String archive) {
    assertThatThrownBy(() -> Jobs.plan("application: {file: /a.py, archives: ['" + archive + "']}"))
        .hasMessageStartingWith("application.archives: ");
  }
}
