package dev.hearth.operator;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Report;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reports for tests: a healthy one, with the fields that a test names laid over it. */
public final class Reports {
  private static final ObjectMapper LOOSE =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .build();

  private static final String REPORT =
      """
      {protocolVersion: 1, revision: 1, attempt: 1, stage: 'RUNNING', executors: {connected: [], unwanted: []}, overridden: [],
       cache: {datasets: [], unmatchedRules: [], repeated: [], unreleased: []},
       memory: {driver: {}, executor: {}}, checkpoints: {notRestored: []}}
      """;
  private static final String DATASET =
      """
      {name: 'edges', callSite: 'PageRank.java:31', requestedLevel: 'MEMORY_ONLY', level: 'MEMORY_ONLY', partitions: 12,
       computedPartitions: 12, cachedPartitions: 12, wantedReplicas: 1, replicas: 1, replicaNodes: 1, reads: 3}
      """;

  private Reports() {}

  /** Sizes may be written as 12Mi. */
  public static Report report(String fields, String... datasets) {
    JsonNode report = overlay(REPORT, fields);
    Stream.of(datasets)
        .forEach(
            dataset ->
                report
                    .withObject("/cache")
                    .withArrayProperty("datasets")
                    .add(overlay(DATASET, dataset)));
    report
        .withObject("/cache")
        .put("datasetCount", datasets.length)
        .put(
            "troubled",
            report
                .at("/cache/datasets")
                .valueStream()
                .filter(each -> LOOSE.convertValue(each, DatasetReport.class).troubled())
                .count());
    return LOOSE.convertValue(report, Report.class);
  }

  private static JsonNode overlay(String base, String fields) {
    String numbers =
        Pattern.compile("(\\d+)Mi")
            .matcher(fields)
            .replaceAll(size -> Long.toString(Long.parseLong(size.group(1)) << 20));
    try {
      return LOOSE.readerForUpdating(LOOSE.readTree(base)).readValue("{" + numbers + "}");
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }
}
