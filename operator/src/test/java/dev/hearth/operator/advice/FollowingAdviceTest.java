package dev.hearth.operator.advice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.hearth.api.Tracking;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.Reports;
import dev.hearth.operator.plan.Plan;
import dev.hearth.protocol.Level;
import dev.hearth.protocol.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each edit that advice names is made to the manifest, which is planned and run again. A run is a
 * function from the plan to its report. CacheReportIT follows the advice that edits code.
 */
class FollowingAdviceTest {
  private static final ObjectMapper YAML = new YAMLMapper();
  private static final Pattern EDIT =
      Pattern.compile("\\b((?:driver|executors|persistence)\\.[\\w.\\[\\]]+) to (\\w+)");
  private static final long MIB = 1 << 20;

  private record Case(String advice, String spec, Function<Plan, Report> run) {
    @Override
    public String toString() {
      return advice + " under " + spec;
    }
  }

  static Stream<Case> cases() {
    Random random = new Random(11);
    List<Case> cases = new ArrayList<>();
    for (String role : List.of("executors", "driver")) {
      String count =
          role.equals("driver") ? "executors: {count: 0}, driver: {" : "executors: {count: 2, ";
      for (String size : List.of("memory", "heap")) {
        String small = count + size + ": 2Gi}";
        String large = count + size + ": " + (16 + random.nextInt(48)) + "Gi}";
        long mib = 3000L + random.nextInt(20_000);
        String rule = ", persistence: {rules: [{name: edges, level: MEMORY_ONLY}]}";
        cases.add(new Case("not fit", small, plan -> caches(plan, Level.MEMORY_ONLY, mib)));
        cases.add(new Case("not fit", small + rule, plan -> caches(plan, Level.MEMORY_ONLY, mib)));
        cases.add(new Case("on disk", small, plan -> caches(plan, Level.DISK_ONLY, mib)));
        cases.add(new Case("no off-heap", large, plan -> caches(plan, Level.OFF_HEAP, 50)));
        cases.add(new Case("was in use", large, plan -> reports("executor: {heap: 700Mi}")));
        cases.add(
            new Case(
                "off-heap memory is",
                count + "heap: 1Gi, offHeap: 9Gi}",
                plan -> reports("executor: {offHeap: 99Mi}")));
        cases.add(
            new Case("collects", small, plan -> reports("largestResultBytes: " + mib + "Mi")));
      }
    }
    cases.add(
        new Case(
            "2 copies",
            "executors: {count: 1}",
            plan -> copies(Math.min(2, plan.executors()), 2, false)));
    cases.add(
        new Case(
            "2 copies",
            "executors: {count: 0}",
            plan -> copies(Math.max(1, plan.executors()), 2, false)));
    cases.add(
        new Case(
            "to spare", "executors: {count: 2}", plan -> copies(plan.executors() - 1, 2, true)));
    cases.add(
        new Case(
            "one machine",
            "executors: {count: 2}",
            plan -> copies(2, plan.replicated() ? 2 : 1, false)));
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachEditEndsItsAdvice(Case given) throws IOException {
    List<String> advice = adviceOn(given.spec(), given);
    assertThat(advice).hasSize(1);
    List<MatchResult> edits = EDIT.matcher(advice.get(0)).results().toList();
    assertThat(edits).isNotEmpty();

    for (MatchResult edit : edits) {
      assertThat(adviceOn(edited(given.spec(), List.of(edit)), given)).as(edit.group()).isEmpty();
      if (Jobs.plan(given.spec()).driverOnly() && !edit.group(1).equals("executors.count")) {
        assertThat(advice.get(0)).doesNotContain("executor");
      }
    }
  }

  @Test
  void aJobThatStartsAtItsGrownSizeNeedNotGrow() throws IOException {
    String spec = "executors: {memory: 2Gi, maxMemory: 8Gi}";
    Tracking tracking =
        YAML.readValue("{executorGrown: {heap: 3328, overhead: 384}}", Tracking.class);
    Plan grown = Jobs.plan(spec).grown(tracking);
    String advice = Advice.of(grown, Reports.report(""), true).get(0);

    Plan next = Jobs.plan(edited(spec, EDIT.matcher(advice).results().toList()));
    assertThat(next.executor().memory()).isEqualTo(grown.executor().memory());
    assertThat(Advice.of(next, Reports.report(""), true)).isEmpty();
  }

  private static List<String> adviceOn(String spec, Case given) {
    Plan plan = Jobs.plan(spec);
    return Advice.of(plan, given.run().apply(plan), true).stream()
        .filter(sentence -> sentence.contains(given.advice()))
        .toList();
  }

  private static String edited(String spec, List<MatchResult> edits) throws IOException {
    ObjectNode fields = (ObjectNode) YAML.readTree("{" + spec + "}");
    for (MatchResult edit : edits) {
      String pointer = "/" + edit.group(1).replace("]", "").replaceAll("[.\\[]", "/");
      int last = pointer.lastIndexOf('/');
      fields
          .withObject(pointer.substring(0, last))
          .set(pointer.substring(last + 1), YAML.readTree(edit.group(2)));
    }
    String json = fields.toString();
    return json.substring(1, json.length() - 1);
  }

  private static Report reports(String memory) {
    return Reports.report("memory: {" + memory + "}");
  }

  private static Report copies(int replicas, int nodes, boolean executorLost) {
    return Reports.report(
        "",
        "level: 'DISK_ONLY_2', requestedLevel: 'DISK_ONLY_2', wantedReplicas: 2, replicas: %d, replicaNodes: %d, executorLost: %b"
            .formatted(replicas, nodes, executorLost));
  }

  /** Twelve equal partitions, in the room that Spark makes of the plan's memory. */
  private static Report caches(Plan plan, Level coded, long mib) {
    boolean ruled = !plan.persistence().rules().isEmpty();
    Level policy = ruled ? plan.persistence().rules().get(0).level() : plan.persistence().level();
    Level level = policy == null || policy == Level.AS_CODED ? coded : policy;
    long room =
        level.usesOffHeap()
            ? plan.executor().memory().offHeap().bytes()
            : (plan.executor().memory().heap().bytes() - 300 * MIB) * 6 / 10;
    long partition = mib * MIB / 12;
    long inMemory = level.usesMemory() ? Math.min(12, room / partition * plan.mostWorkers()) : 0;
    long onDisk = level.usesDisk() ? 12 - inMemory : 0;
    return Reports.report(
        "",
        "requestedLevel: '%s', level: '%s', rule: %s, cachedPartitions: %d, unfitPartitions: %d, heapBytes: %d, diskBytes: %d, neededBytes: %dMi"
            .formatted(
                coded,
                level,
                ruled ? 0 : null,
                inMemory + onDisk,
                12 - inMemory - onDisk,
                inMemory * partition,
                onDisk * partition,
                mib));
  }
}
