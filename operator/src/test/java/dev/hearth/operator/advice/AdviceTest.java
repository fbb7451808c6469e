package dev.hearth.operator.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.operator.Jobs;
import dev.hearth.operator.Reports;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.CacheHealth;
import dev.hearth.operator.status.FailureMessages;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Report;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AdviceTest {
  private static final String UNFIT =
      "cachedPartitions: 7, unfitPartitions: 5, recomputedPartitions: 10, recomputeMillis: 41000, heapBytes: 1400Mi, neededBytes: 2400Mi";

  @Test
  void aDatasetThatDoesNotFitGetsTwoRemedies() {
    assertThat(Advice.of(Jobs.plan(""), Reports.report("", UNFIT), false))
        .containsExactly(
            "edges (PageRank.java:31): 7 of 12 partitions are cached; 5 do not fit in memory and were recomputed 10 times, costing 41s."
                + " Set persistence.level to MEMORY_AND_DISK_SER, or executors.memory to 3456Mi.");
  }

  @Test
  void aLentJvmIsToldOf() {
    assertThat(
            Advice.of(
                Jobs.plan(""),
                Reports.report("lentJvm: {version: '17.0.15', imageVersion: '11.0.13'}"),
                false))
        .singleElement()
        .asString()
        .startsWith("The image has Java 11.0.13, so the job runs on Java 17.0.15, lent by");
  }

  @Test
  void theRemediesNameTheFieldsThatGovern() {
    Plan plan =
        Jobs.plan(
            "executors: {heap: 1g}, persistence: {rules: [{name: x}, {name: edges, level: MEMORY_ONLY_2}]}");

    assertThat(
            Advice.of(plan, Reports.report("", UNFIT + ", rule: 1, wantedReplicas: 2"), false)
                .get(0))
        .contains("Set persistence.rules[1].level to MEMORY_AND_DISK_SER_2, or executors.heap to ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      `` | `` | reads: 1, heapBytes: 20Mi | was cached and never read again
      `` | cache: {repeated: [{name: 'logs', callSite: 'A.java:3', times: 4, millis: 9000}]} | `` | logs (A.java:3) was computed 4 times, costing 9s, and is never cached
      `` | `` | largestPartitionBytes: 200Mi, medianPartitionBytes: 10Mi | Call repartition(12)
      executors: {count: 1} | `` | level: 'MEMORY_ONLY_2', requestedLevel: 'MEMORY_ONLY_2', wantedReplicas: 2 | asks for 2 copies, and some partitions have only 1. Set executors.count to 2
      `` | `` | level: 'MEMORY_ONLY_2', requestedLevel: 'MEMORY_ONLY_2', wantedReplicas: 2, replicas: 2 | Set persistence.level to MEMORY_ONLY_2, which spreads
      `` | `` | level: 'OFF_HEAP', requestedLevel: 'OFF_HEAP', diskBytes: 20Mi | the executors have no off-heap memory
      `` | `` | diskBytes: 100Mi | Set executors.disk to 8Gi
      executors: {memory: 16g} | memory: {executor: {heap: 600Mi}} | `` | at most 600Mi was in use. Set executors.memory to 1664Mi
      `` | memory: {largestResultBytes: 300Mi, largestResultCallSite: 'A.java:9'} | `` | A.java:9 collects 300Mi into a driver whose heap is 640Mi
      persistence: {rules: [{name: nope}]} | cache: {unmatchedRules: [0]} | `` | persistence.rules[0] matched no dataset
      persistence: {level: DISK_ONLY} | `` | level: 'DISK_ONLY' | the code asks for MEMORY_ONLY, and persistence.level made it DISK_ONLY
      `` | overridden: [{setting: 'spark.master', coded: 'local[*]'}] | `` | spark.master to local[*], which is overridden
      `` | overridden: [{setting: 'spark.driver.memory', coded: '8g', applied: '640m'}] | `` | it is 640m. To change that, use driver.memory
      `` | overridden: [{setting: 'setCheckpointDir', coded: '/tmp/x'}] | `` | use checkpoint.storage
      """)
  void eachFindingGetsOneSentence(String spec, String report, String dataset, String sentence) {
    assertThat(Advice.of(Jobs.plan(spec), Reports.report(report, dataset), true))
        .singleElement()
        .asString()
        .contains(sentence);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      `` | `` | diskBytes: 226
      `` | `` | reads: 1, heapBytes: 226
      `` | `` | level: 'OFF_HEAP', requestedLevel: 'OFF_HEAP', diskBytes: 226
      `` | `` | reads: 1, heapBytes: 20Mi, indirect: true
      `` | `` | largestPartitionBytes: 200Mi, medianPartitionBytes: 10Mi, indirect: true
      `` | `` | level: 'MEMORY_AND_DISK'
      `` | cache: {unreleased: [{callSite: 'A.java:3', datasets: 90, bytes: 226}]} | ``
      `` | cache: {unreleased: [{callSite: 'A.java:3', datasets: 1, bytes: 900Mi}]} | ``
      `` | overridden: [{setting: 'spark.driver.memory', coded: '2g', applied: '2048m'}] | ``
      executors: {count: 0} | overridden: [{setting: 'spark.master', coded: 'local[*]'}] | ``
      executors: {count: 3} | `` | wantedReplicas: 2, executorLost: true
      persistence: {rules: [{name: edges, checkpoint: true}]} | `` | reads: 1, heapBytes: 20Mi, rule: 0
      """)
  void whatIsATrifleOrCannotBeChangedGetsNone(String spec, String report, String dataset) {
    assertThat(Advice.of(Jobs.plan(spec), Reports.report(report, dataset), true)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"executorLost: true", "lostPartitions: 6"})
  void aLostExecutorIsNoReasonForMoreMemory(String loss) {
    Report report = Reports.report("", UNFIT + ", " + loss);

    assertThat(Advice.of(Jobs.plan("executors: {count: 4}"), report, true))
        .singleElement()
        .asString()
        .endsWith("because an executor was lost. Set persistence.level to MEMORY_AND_DISK_SER.");
    assertThat(Advice.of(Jobs.plan("executors: {count: 1}"), report, true).get(0))
        .contains("executors.memory");
  }

  @Test
  void cachesThatPileUpGetUnpersistAndNoMoreDisk() {
    Report report =
        Reports.report(
            "cache: {unreleased: [{callSite: 'A.java:3', datasets: 14, bytes: 900Mi}]}",
            "diskBytes: 100Mi");

    assertThat(Advice.of(Jobs.plan(""), report, true))
        .containsExactly(
            "A.java:3 keeps 14 datasets cached that are no longer read, holding 900Mi. Call unpersist() on each after its last use.");
    assertThat(Advice.of(Jobs.plan(""), report, false)).isEmpty();
  }

  @Test
  void aPolicyThatWasNotAppliedIsExplainedAndNotAskedForAgain() {
    Plan plan = Jobs.plan("persistence: {level: MEMORY_AND_DISK_SER}");

    assertThat(Advice.of(plan, Reports.report("", UNFIT + ", notApplied: 'of a reason'"), true))
        .noneMatch(advice -> advice.contains("Set persistence.level"))
        .contains(
            "edges (PageRank.java:31) is kept at MEMORY_ONLY, though persistence.level is MEMORY_AND_DISK_SER, because of a reason.");
  }

  @ParameterizedTest
  @EnumSource(Failure.Kind.class)
  void aJobWithoutExecutorsIsNeverSentToThem(Failure.Kind kind) {
    Plan plan = Jobs.plan("executors: {count: 0}");

    assertThat(
            FailureMessages.explain(
                    plan, Reports.report("", UNFIT), new Failure(kind, "cause", "a.B"))
                .message())
        .doesNotContainIgnoringCase("executor");
  }

  @Test
  void whatAJobMayYetDoIsNotHeldAgainstIt() {
    Report report =
        Reports.report(
            "cache: {unmatchedRules: [0]}, memory: {executor: {heap: 100Mi}}",
            "reads: 1, heapBytes: 20Mi");

    assertThat(
            Advice.of(
                Jobs.plan("executors: {memory: 16g}, persistence: {rules: [{name: later}]}"),
                report,
                false))
        .isEmpty();
  }

  @Test
  void takeAndTheLastRoundOfALoopRaiseNoAlarm() {
    Report report =
        Reports.report(
            "",
            "computedPartitions: 1, cachedPartitions: 1, callSite: 'A.java:1'",
            "released: true",
            "reads: 1, heapBytes: 20Mi");

    assertThat(Advice.of(Jobs.plan(""), report, true)).isEmpty();
    assertThat(new CacheHealth(Jobs.plan(""), report).trouble()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Failure.Kind.class)
  void everyFailureHasAReasonOfItsOwn(Failure.Kind kind) {
    Function<Failure.Kind, StatusReason> explain =
        each ->
            FailureMessages.explain(
                Jobs.plan(""), Reports.report("", UNFIT), new Failure(each, "cause", "a.B"));

    assertThat(
            Stream.of(Failure.Kind.values())
                .filter(other -> explain.apply(other).reason() == explain.apply(kind).reason()))
        .containsExactly(kind);
    assertThat(explain.apply(kind).message()).isNotBlank().doesNotContain("null");
  }
}
