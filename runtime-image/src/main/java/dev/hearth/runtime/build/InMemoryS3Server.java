package dev.hearth.runtime.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Just enough of S3, in memory and on loopback, to make a JVM load the classes that talk to it. */
final class InMemoryS3Server {
  private static final String EMPTY_LISTING =
      "<ListBucketResult><IsTruncated>false</IsTruncated></ListBucketResult>";
  private static final Pattern CHUNK = Pattern.compile("([0-9a-f]+);chunk-signature=\\w+\r\n");

  private final Map<String, byte[]> objects = new ConcurrentHashMap<>();

  private InMemoryS3Server() {}

  static HttpServer start() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", new InMemoryS3Server()::handle);
    server.start();
    return server;
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String key = exchange.getRequestURI().getPath();
      String method = exchange.getRequestMethod();
      byte[] sent = exchange.getRequestBody().readAllBytes();
      boolean listing =
          Objects.toString(exchange.getRequestURI().getQuery()).matches(".*(list-type|uploads).*");
      byte[] body = listing ? EMPTY_LISTING.getBytes(UTF_8) : objects.get(key);
      exchange.getResponseHeaders().set("Last-Modified", "Thu, 01 Jan 2026 00:00:00 GMT");
      if (method.equals("PUT")) {
        objects.put(key, withoutSignatures(sent));
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, -1);
      } else if (body == null) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
      } else if (method.equals("GET")) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
        exchange.getResponseBody().write(body);
      } else {
        exchange.getResponseHeaders().set("Content-Length", Integer.toString(body.length));
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, -1);
      }
    }
  }

  /** Over plain HTTP, the SDK signs an upload chunk by chunk. */
  private static byte[] withoutSignatures(byte[] sent) {
    Matcher chunk = CHUNK.matcher(new String(sent, StandardCharsets.ISO_8859_1));
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    int at = 0;
    while (at < sent.length && chunk.region(at, sent.length).lookingAt()) {
      int length = Integer.parseInt(chunk.group(1), 16);
      content.write(sent, chunk.end(), length);
      at = chunk.end() + length + "\r\n".length();
    }
    return at == 0 ? sent : content.toByteArray();
  }
}
