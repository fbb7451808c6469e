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
}
