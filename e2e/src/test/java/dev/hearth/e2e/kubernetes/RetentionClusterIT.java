package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(OnCluster.class)
class RetentionClusterIT {

  @ParameterizedTest(name = "{0}, {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {}                                       | echo=fine | Deleted | false
      {onSuccess: Keep}                        | echo=fine | Kept    | false
      {onSuccess: keep, ttl: 3s}               | echo=fine | Deleted | false
      {onJobDeletion: Keep}                    | throw=no  | Kept    | true
      {onFailure: Delete, onJobDeletion: Keep} | throw=no  | Deleted | false
      """)
  void theBucketHoldsWhatThePolicySays(
      String retention, String lastStep, String afterTheEnd, boolean outlivesTheJob, Tenant tenant)
      throws IOException {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job =
          tenant.submit(
              "job", "checkpoint: {retention: " + retention + "}", "folder", "wait=end", lastStep);
      String folder = Bucket.folder(job);
      for (String place : List.of(folder + "/", folder + "0/")) {
        bucket.put(place + "a/part");
        bucket.beginUpload(place + "a/upload");
      }
      job.open("end");

      job.checkpointsAre(afterTheEnd);
      assertHolds(bucket, folder, afterTheEnd.equals("Kept"));
      job.delete();
      assertHolds(bucket, folder, outlivesTheJob);
    }
  }

  @Test
  void deletingARunningJobStopsItAndThenDeletesItsCheckpoints(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job = tenant.submit("job", "checkpoint: {resume: true}", "checkpoint", "wait=end");
      job.waitsAt("end");
      String folder = Bucket.folder(job) + "/";
      assertThat(bucket.objects(folder)).hasSizeGreaterThan(8);

      job.delete();

      assertThat(bucket.objects(folder)).isEmpty();
      // The kubelet removes a pod a moment after it has reported that the pod has ended.
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(
              () ->
                  assertThat(tenant.kubectl.run("get", "pods,services,secrets", "-o", "name"))
                      .isEmpty());
      assertThat(bucket.objects(folder)).isEmpty();
    }
  }

  @Test
  void aJobIsHeldOnlyOnceItUsesTheDefaultStore(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job = tenant.submit("job", "", "cache=1", "wait=use", "library-file", "wait=end");
      job.waitsAt("use");
      ClusterJob.eventually("the report of its cache")
          .until(() -> job.status().at("/cache/cached").asText().equals("100%"));
      assertThat(finalizers(tenant)).isEmpty();

      job.open("use");
      job.waitsAt("end");
      ClusterJob.eventually("the finalizer").until(() -> !finalizers(tenant).isEmpty());
      String folder = Bucket.folder(job) + "/";
      assertThat(bucket.objects(folder)).contains(folder + "library/part-00000");
      job.delete();

      assertThat(bucket.objects(folder)).isEmpty();
    }
  }

  @Test
  void aJobThatIsDeletedBeforeItReportsAUseLeavesNothing(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job = tenant.submit("job", "executors: {count: 0}", "wait=end");
      job.waitsAt("end");
      String folder = Bucket.folder(job) + "/";
      bucket.put(folder + "part");
      assertThat(finalizers(tenant)).isEmpty();

      job.delete();

      ClusterJob.eventually("an empty folder").until(() -> bucket.objects(folder).isEmpty());
    }
  }

  @Test
  @Tag("long")
  void aSecretThatIsDeletedFirstDoesNotWedgeTheNamespace(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      tenant.workingKeys("keys");
      ClusterJob job =
          tenant.submit(
              "job", Tenant.bucket(Installation.S3_ENDPOINT, "checkpoints", "keys"), "throw=no");
      String folder = Bucket.folder(job);
      bucket.put(folder + "/part");
      job.checkpointsAre("Kept");

      tenant.kubectl.run("delete", "secret", "keys");
      tenant.kubectl.run("delete", "namespace", tenant.name, "--timeout=150s");

      assertThat(bucket.objects(folder + "/")).contains(folder + "/part");
      assertThat(tenant.hearth.kubectl.run("logs", tenant.hearth.leader()))
          .contains(
              "s3a://checkpoints/"
                  + folder
                  + " was not deleted; remove it by hand. Secret "
                  + tenant.name
                  + "/keys does not exist");
    }
  }

  private static JsonNode finalizers(Tenant tenant) {
    return tenant.kubectl.get("sparkjob", "job").at("/metadata/finalizers");
  }

  private static void assertHolds(Bucket bucket, String folder, boolean own) throws IOException {
    List<String> places = own ? List.of(folder + "/", folder + "0/") : List.of(folder + "0/");
    // The runtime marks its folder with the attempt that may write there.
    assertThat(bucket.objects(folder))
        .filteredOn(name -> !own || !name.equals(folder + "/owner"))
        .containsExactlyInAnyOrderElementsOf(
            places.stream().map(place -> place + "a/part").toList());
    assertThat(bucket.uploads(folder))
        .containsExactlyInAnyOrderElementsOf(
            places.stream().map(place -> place + "a/upload").toList());
  }
}
