package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlIT {
  @Test
  void statementsRunInOrderUntilOneFailsAtItsLine(@TempDir Path folder) {
    Run run =
        Job.in(folder)
            .with(
                "application.sql",
                """
                -- it's a comment; not a statement
                CREATE TEMP VIEW words AS SELECT id, 'a;b ${x}' AS word FROM range(3);
                CACHE TABLE words;
                SELECT word, count(*) AS n FROM words GROUP BY word;
                SELECT nothing FROM words;
                """)
            .withYaml("persistence.rules", "[{name: words, level: DISK_ONLY}]")
            .fails();

    assertThat(run.output()).contains("|a;b ${x}|3  |");
    assertThat(run.dataset("words").path("callSite").asText()).isEqualTo("main.sql:3");
    assertThat(run.dataset("words").path("level").asText()).isEqualTo("DISK_ONLY");
    assertThat(run.status("message")).contains("main.sql:5", "nothing");
  }

  @Test
  void aRowThatIsNotPrintedCanStillFailTheJob(@TempDir Path folder) {
    Run run =
        Job.in(folder)
            .with("executors.count", 0)
            .with("checkpoint.resume", true)
            .with("backoffLimit", 0)
            .with(
                "application.sql",
                """
                SELECT id, id, NULL, INTERVAL 1 DAY, make_interval(1) FROM range(0, 1500, 1, 2) ORDER BY 1;
                SELECT assert_true(id < 4000, 'a late row') FROM range(0, 5000, 1, 2);
                """)
            .fails();

    assertThat(run.output()).contains("|999|999|").doesNotContain("|1000");
    assertThat(run.status("message")).contains("main.sql:2", "a late row");
  }
}
