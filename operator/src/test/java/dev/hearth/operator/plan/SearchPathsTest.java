package dev.hearth.operator.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.operator.Jobs;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchPathsTest {
  private static List<String> command(Plan plan, Role role) {
    return SearchPaths.of(plan, role)
        .command(Home.IN_IMAGE, home -> plan.jvm(role).command("java", home, "/tmp", "/launch"));
  }

  @Test
  void onlyTheRoleWithAClassPathGivesUpItsArchivedClasses() {
    Plan plan = Jobs.plan("sparkConf: {spark.executor.extraClassPath: '/lib/*:/conf'}");

    assertThat(command(plan, Role.EXECUTOR))
        .contains("-Dspark.executor.extraClassPath=/lib/*:/conf")
        .anyMatch(word -> word.startsWith("-javaagent:"));
    assertThat(command(plan, Role.DRIVER))
        .isEqualTo(plan.driver().command("java", Home.IN_IMAGE, "/tmp", "/launch"));
  }

  @Test
  void aLibraryPathGoesAheadOfTheImagesOwnAndIsNotExpanded() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            new SearchPaths(Role.DRIVER, null, "/a b/${HOME}/'c'", false)
                .command(Home.IN_IMAGE, home -> List.of("printenv", "LD_LIBRARY_PATH")));
    builder.environment().put("LD_LIBRARY_PATH", "/image");

    assertThat(new String(builder.start().getInputStream().readAllBytes(), UTF_8))
        .isEqualTo("/a b/${HOME}/'c':/image\n");
  }

  @Test
  void anExternalShuffleServiceIsRefused() {
    assertThatThrownBy(() -> Jobs.plan("sparkConf: {spark.shuffle.service.enabled: true}"))
        .hasMessageStartingWith("sparkConf[spark.shuffle.service.enabled]: ");
  }
}
