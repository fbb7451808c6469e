package dev.hearth.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * A driver's final report as a termination message, which outlives the driver and an operator that
 * was down when it ended.
 */
public final class TerminationMessage {
  /** The kubelet cuts a termination message at this length. */
  public static final int MAX_LENGTH = 4096;

  /** No report is larger, in any form. */
  public static final int MAX_REPORT_BYTES = 256 * 1024;

  private static final String PREFIX = "hearth-report:";
  private static final List<String> LEAST_NEEDED_FIRST =
      List.of(
          "/executors/connected",
          "/executors/unwanted",
          "/cache/repeated",
          "/cache/unreleased",
          "/overridden",
          "/checkpoints/notRestored",
          "/cache/datasets");

  private TerminationMessage() {}

  /** Encodes a report, dropping the ends of its lists until it fits. */
  public static String encode(Report report) throws IOException {
    JsonNode tree = Json.read(Json.write(report), JsonNode.class);
    String text = compress(tree);
    for (String pointer : LEAST_NEEDED_FIRST) {
      ArrayNode list = (ArrayNode) tree.at(pointer);
      while (text.length() > MAX_LENGTH && !list.isEmpty()) {
        for (int drop = Math.max(1, list.size() / 8); drop > 0; drop--) {
          list.remove(list.size() - 1);
        }
        text = compress(tree);
      }
    }
    return text;
  }

  /** The report in a termination message; empty when it holds anything else, or is cut short. */
  public static Optional<Report> decode(String message) {
    if (!message.startsWith(PREFIX)) {
      return Optional.empty();
    }
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(
                Base64.getDecoder().decode(message.substring(PREFIX.length()).strip())))) {
      return Optional.of(Json.read(in.readNBytes(MAX_REPORT_BYTES), Report.class));
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static String compress(JsonNode tree) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(Json.write(tree));
    }
    return PREFIX + Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
