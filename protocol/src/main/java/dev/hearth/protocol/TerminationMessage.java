package dev.hearth.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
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
  /**
   * The kubelet cuts a termination message at this length, and sooner in a pod of more than three
   * containers, which share 12 KiB.
   */
  public static final int MAX_LENGTH = 4096;

  /** No report is larger, in any form. */
  public static final int MAX_REPORT_BYTES = 256 * 1024;

  /** The whole message of an executor that ends because the kernel killed one of its workers. */
  public static final String WORKER_KILLED = "The kernel killed a process at the memory limit.";

  private static final String PREFIX = "hearth-report:";
  private static final List<String> LEAST_NEEDED_FIRST =
      List.of(
          "/executors/connected",
          "/executors/unwanted",
          "/executors/silent",
          "/cache/repeated",
          "/cache/unreleased",
          "/overridden",
          "/checkpoints/resume/skipped",
          "/checkpoints/notRestored",
          "/checkpoints/resume/redone",
          "/streams/queries",
          "/cache/datasets");

  private TerminationMessage() {}

  /** Encodes a report, dropping the ends of its lists until it fits. */
  public static String encode(Report report) throws IOException {
    ObjectNode tree = Json.read(Json.write(report), ObjectNode.class);
    // The datasets go last, so that a message which the kubelet cuts loses only some of them.
    ObjectNode cache = (ObjectNode) tree.remove("cache");
    cache.set("datasets", cache.remove("datasets"));
    tree.set("cache", cache);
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

  /** The report in a termination message; empty when it holds anything else, or too little. */
  public static Optional<Report> decode(String message) {
    if (!message.startsWith(PREFIX)) {
      return Optional.empty();
    }
    String text = message.substring(PREFIX.length()).strip();
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(
                Base64.getDecoder().decode(text.substring(0, text.length() / 4 * 4))))) {
      byte[] chunk = new byte[512];
      for (int size; json.size() < MAX_REPORT_BYTES && (size = in.read(chunk)) >= 0; ) {
        json.write(chunk, 0, size);
      }
      return Optional.of(Json.read(json.toByteArray(), Report.class));
    } catch (EOFException cut) {
      return withWholeDatasets(json.toByteArray());
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Closes a report that breaks off among its datasets, after the last whole one. */
  private static Optional<Report> withWholeDatasets(byte[] json) {
    int end = 0;
    // An older runtime puts this field, and the failure, after the datasets.
    boolean restCameFirst = false;
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      for (JsonToken token; (token = parser.nextToken()) != null; ) {
        String path = parser.getParsingContext().pathAsPointer().toString();
        restCameFirst |= path.equals("/protocolVersion");
        if (restCameFirst
            && (token == JsonToken.START_ARRAY
                ? path.equals("/cache/datasets")
                : token == JsonToken.END_OBJECT && path.matches("/cache/datasets/[0-9]+"))) {
          end = (int) parser.currentLocation().getByteOffset();
        }
      }
    } catch (IOException brokenOff) {
      // What came before is all there is.
    }
    try {
      String closed = new String(json, 0, end, UTF_8) + "]}}";
      return Optional.of(Json.read(closed.getBytes(UTF_8), Report.class));
    } catch (IOException tooLittle) {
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
