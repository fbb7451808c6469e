package dev.hearth.runtime.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;

class JavaOptionsTest {
  @Test
  void onlyPropertiesThatTheJvmHasNotReadYetCanStillBeSet() {
    JavaOptions options =
        JavaOptions.of(List.of("-Da=b=c", "-Dflag", "-Xss4m", "-Dfile.encoding=KOI8-R", "-D"));

    assertThat(options.properties()).isEqualTo(Map.of("a", "b=c", "flag", ""));
    assertThat(options.tooLate()).containsExactly("-Xss4m", "-Dfile.encoding=KOI8-R", "-D");
  }

  @Test
  void aTimeZoneTakesEffectUnlessTheManifestGivesOne() {
    TimeZone before = TimeZone.getDefault();
    JavaOptions options = JavaOptions.of(List.of("-Duser.timezone=Asia/Kathmandu"));
    try {
      options.apply(List.of("-Duser.timezone=" + before.getID()));
      assertThat(TimeZone.getDefault()).isEqualTo(before);

      options.apply(List.of("-Xmx1g"));
      assertThat(TimeZone.getDefault().getID()).isEqualTo("Asia/Kathmandu");
    } finally {
      System.setProperty("user.timezone", before.getID());
      TimeZone.setDefault(before);
    }
  }
}
