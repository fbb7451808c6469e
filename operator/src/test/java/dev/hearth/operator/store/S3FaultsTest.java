package dev.hearth.operator.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.CheckpointPolicy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real client, against a server on loopback that answers as a failing store does. */
class S3FaultsTest {
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private HttpServer server;

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      404 | NoSuchBucket                 | BUCKET_NOT_FOUND    | has no bucket abc
      403 | InvalidAccessKeyId           | INVALID_CREDENTIALS | Correct Secret team/keys
      403 | SignatureDoesNotMatch        | INVALID_CREDENTIALS | Correct Secret team/keys
      400 | ExpiredToken                 | INVALID_CREDENTIALS | (ExpiredToken)
      403 | AccessDenied                 | ACCESS_DENIED       | denies access to s3a://abc/team/job
      400 | AuthorizationHeaderMalformed | WRONG_REGION        | is not in region us-east-1
      301 | PermanentRedirect            | WRONG_REGION        | checkpoint.storage.s3.region
      400 | XMinioStorageFull            | STORAGE_UNUSABLE    | (XMinioStorageFull)
      """)
  void eachRefusalHasItsReason(int status, String code, Reason reason, String text)
      throws IOException {
    refuse(status, code);

    StatusReason problem = problem(folder("http", null));

    assertThat(problem.reason()).isEqualTo(reason);
    assertThat(problem.message()).contains(text).doesNotContain("secret-key");
  }

  @Test
  void aServerThatIsNoStoreIsNotQuoted() throws IOException {
    serve(HttpServer.create(LOOPBACK, 0), 418, "text/html", "<html>private page</html>");

    StatusReason problem = problem(folder("http", null));

    assertThat(problem.reason()).isEqualTo(Reason.STORAGE_UNUSABLE);
    assertThat(problem.message()).doesNotContain("private page");
  }

  @Test
  void aStoreThatDropsConnectionsIsUnreachable() throws IOException {
    server = HttpServer.create(LOOPBACK, 0);
    server.createContext("/", HttpExchange::close);
    server.start();

    assertThat(problem(folder("http", null)).reason()).isEqualTo(Reason.ENDPOINT_UNREACHABLE);
  }

  @Test
  void aMissingBucketLeavesNothingToDelete() throws IOException {
    refuse(404, "NoSuchBucket");

    assertThatCode(folder("http", null)::delete).doesNotThrowAnyException();
  }

  @Test
  void aPrivateAuthorityIsTrustedOnlyWhenItIsGiven() throws IOException {
    HeldCertificate authority = new HeldCertificate.Builder().certificateAuthority(0).build();
    HeldCertificate own =
        new HeldCertificate.Builder()
            .addSubjectAlternativeName("127.0.0.1")
            .signedBy(authority)
            .build();
    String other = new HeldCertificate.Builder().certificateAuthority(0).build().certificatePem();
    HttpsServer secure = HttpsServer.create(LOOPBACK, 0);
    secure.setHttpsConfigurator(
        new HttpsConfigurator(
            new HandshakeCertificates.Builder().heldCertificate(own).build().sslContext()));
    serve(secure, 200, "application/xml", "");

    assertThatCode(folder("https", other + authority.certificatePem())::check)
        .doesNotThrowAnyException();
    for (String certificates : Arrays.asList(null, other, "not PEM")) {
      assertThat(problem(folder("https", certificates)).reason())
          .isEqualTo(Reason.CERTIFICATE_NOT_TRUSTED);
    }
  }

  private void refuse(int status, String code) throws IOException {
    serve(
        HttpServer.create(LOOPBACK, 0),
        status,
        "application/xml",
        "<Error><Code>" + code + "</Code><Message>secret-key</Message></Error>");
  }

  private void serve(HttpServer created, int status, String type, String body) {
    server = created;
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.getResponseHeaders().set("ETag", "tag");
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
          }
        });
    server.start();
  }

  private S3Folder folder(String scheme, String certificates) {
    CheckpointPolicy.S3 access =
        new CheckpointPolicy.S3(
            scheme + "://127.0.0.1:" + server.getAddress().getPort(), "us-east-1", true, Map.of());
    return new S3Folder(
        new Store.Bucket("abc", "team/job", access, "team", "keys", null),
        new S3Keys("Secret team/keys", "access-key", "secret-key", null, certificates));
  }

  private static StatusReason problem(S3Folder folder) {
    return catchThrowableOfType(ProblemException.class, folder::check).problem();
  }
}
