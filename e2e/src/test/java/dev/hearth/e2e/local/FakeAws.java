package dev.hearth.e2e.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A stand-in on loopback for a service that only AWS has. It gives every request one answer. */
final class FakeAws implements AutoCloseable {
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final List<String> requests = new CopyOnWriteArrayList<>();

  FakeAws(String answer) throws IOException {
    byte[] body = answer.getBytes(UTF_8);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestHeaders().getFirst("Authorization")
                  + " "
                  + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(200, body.length);
          try (OutputStream out = exchange.getResponseBody()) {
            out.write(body);
          }
        });
    server.start();
  }

  /** Gives the keys of {@link S3Server} for a web identity. */
  static FakeAws tokenService() throws IOException {
    return new FakeAws(
        """
        <AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult><Credentials>
        <AccessKeyId>%s</AccessKeyId><SecretAccessKey>%s</SecretAccessKey>
        <SessionToken>session</SessionToken><Expiration>2100-01-01T00:00:00Z</Expiration>
        </Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>
        """
            .formatted(S3Server.ACCESS_KEY, S3Server.SECRET_KEY));
  }

  /** Gives the same keys, as EKS's agent on a node does. */
  static FakeAws podIdentityAgent() throws IOException {
    return new FakeAws(
        """
        {"AccessKeyId": "%s", "SecretAccessKey": "%s", "Token": "session",
         "Expiration": "2100-01-01T00:00:00Z"}
        """
            .formatted(S3Server.ACCESS_KEY, S3Server.SECRET_KEY));
  }

  String endpoint() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** The Authorization header and the body of each request so far. */
  List<String> requests() {
    return requests;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
