package dev.hearth.runtime.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Json;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

class CacheTrackerTest {
  private final CacheTracker tracker = new CacheTracker();

  private CachedDataset open(int rdd, int copies) {
    CachedDataset dataset =
        tracker.open(
            new DatasetIdentity(
                "data " + rdd,
                "Job.java:1",
                "MEMORY_ONLY",
                "MEMORY_ONLY",
                copies,
                null,
                false,
                false,
                null,
                null));
    tracker.bind(dataset, rdd);
    return dataset;
  }

  private void compute(int rdd, int partition, String... holders) {
    for (String executor : holders) {
      tracker.stored(rdd, partition, new BlockReplica(executor, "node", 100, 0, 0));
    }
    tracker.used(
        new PartitionAccess(
            rdd,
            partition,
            new PartitionAccess.Computation(5_000_000, 10, holders.length == 0, 7)));
  }

  private CacheReport report() {
    return tracker.report(List.of(), List.of());
  }

  @Test
  void aRefusedPartitionIsSizedLikeTheOthersAndItsRecomputationIsTimed() {
    CachedDataset dataset = open(1, 1);
    compute(1, 0, "1");
    compute(1, 1);
    compute(1, 1);

    DatasetReport report = tracker.report(dataset);
    assertThat(report.unfitPartitions()).isEqualTo(1);
    assertThat(report.neededBytes()).isEqualTo(200);
    assertThat(report.recomputedPartitions()).isEqualTo(1);
    assertThat(report.recomputeMillis()).isEqualTo(5);
  }

  @Test
  void aBlockThatMovesToAnotherExecutorIsNeitherEvictedNorLost() {
    tracker.executorAdded("1", 1000, 0);
    CachedDataset dataset = open(1, 1);
    compute(1, 0, "1", "2");
    tracker.evicted(1, 0, "1");
    tracker.executorLost("1");

    assertThat(tracker.report(dataset).troubled()).isFalse();
    assertThat(
            tracker.report(dataset).evictedPartitions() + tracker.report(dataset).lostPartitions())
        .isZero();
    assertThat(report().used()).isEqualTo(100);
  }

  @Test
  void theLastCopyThatIsPushedOutIsAnEvictionButUnpersistIsNot() {
    CachedDataset dataset = open(1, 1);
    compute(1, 0, "1");
    compute(1, 1, "1");
    tracker.evicted(1, 0, "1");
    tracker.unpersisted(1);
    tracker.evicted(1, 1, "1");

    assertThat(tracker.report(dataset).evictedPartitions()).isEqualTo(1);
    assertThat(report().used()).isZero();
  }

  @Test
  void executorsThatGoWhenTheJobEndsTakeNothing() {
    tracker.executorAdded("1", 1000, 0);
    CachedDataset dataset = open(1, 2);
    compute(1, 0, "1");
    tracker.end();
    tracker.executorLost("1");

    assertThat(tracker.report(dataset).cachedPartitions()).isEqualTo(1);
    assertThat(tracker.report(dataset).lacksCopies()).isTrue();
    assertThat(report().capacity()).isEqualTo(1000);
  }

  @Test
  void aSecondContextsDatasetIsFollowedThoughItsIdIsOldAndItsExecutorLate() {
    tracker.executorAdded("1", 1000, 0);
    CachedDataset first = open(1, 1);
    compute(1, 0, "1");
    tracker.end();
    tracker.start();
    CachedDataset second = open(1, 1);
    tracker.executorAdded("2", 500, 0);
    compute(1, 0, "2");

    assertThat(tracker.report(first).released()).isTrue();
    assertThat(tracker.report(second).cachedPartitions()).isEqualTo(1);
    assertThat(report().used()).isEqualTo(100);
    assertThat(report().capacity()).isEqualTo(500);
  }

  @Test
  void aPartitionThatFindsNoRoomAfterALossIsBlamedOnIt() {
    tracker.executorAdded("1", 1000, 0);
    tracker.executorAdded("2", 1000, 0);
    CachedDataset before = open(1, 1);
    compute(1, 0);
    tracker.executorLost("2");
    CachedDataset after = open(2, 1);
    compute(2, 0);

    assertThat(tracker.report(before).executorLost()).isFalse();
    assertThat(tracker.report(after).executorLost()).isTrue();
  }

  @Test
  void aLinesOlderDatasetsAreUnreleasedUnlessTheyAreReadOrUnpersisted() {
    for (int rdd = 0; rdd < 6; rdd++) {
      open(rdd, 1);
      compute(rdd, 0, "1");
    }
    tracker.used(new PartitionAccess(0, 0, null));
    tracker.unpersisted(1);

    assertThat(report().unreleased())
        .containsExactly(new CacheReport.Unreleased("Job.java:1", 3, 300));
  }

  @Test
  void tenThousandReleasedDatasetsAreLetGoAndTheTroubledOneStaysFirst() {
    WeakReference<CachedDataset> first = new WeakReference<>(open(0, 1));
    compute(0, 0);
    tracker.unpersisted(0);
    for (int rdd = 1; rdd < 10_000; rdd++) {
      open(rdd, 1);
      compute(rdd, 0, "1");
      tracker.unpersisted(rdd);
    }
    System.gc();

    assertThat(first.get()).isNull();
    assertThat(report().datasetCount()).isEqualTo(10_000);
    assertThat(report().datasets())
        .hasSize(10)
        .first()
        .extracting(DatasetReport::name)
        .isEqualTo("data 0");
  }

  @Test
  void aReportIsSmallHoweverMuchIsCached() throws IOException {
    for (int rdd = 0; rdd <= CacheTracker.MAX_FOLLOWED; rdd++) {
      open(rdd, 1);
    }
    for (int partition = 0; partition < 100_000; partition++) {
      compute(5, partition, "1");
    }

    assertThat(report().cachedPartitions()).isEqualTo(100_000);
    assertThat(report().datasetCount()).isEqualTo(CacheTracker.MAX_FOLLOWED + 1);
    assertThat(Json.write(report()).length).isLessThan(8 * 1024);
  }
}
