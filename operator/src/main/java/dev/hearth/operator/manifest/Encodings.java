package dev.hearth.operator.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Turns a file's bytes into text, in whichever Unicode form it was saved. */
final class Encodings {
  private Encodings() {}

  static String decode(String file, byte[] bytes) throws ManifestException {
    Charset charset = charset(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (malformed) {
      long line = decoded.chars().filter(c -> c == '\n').count() + 1;
      throw new ManifestException(
          "%s:%d: this is not valid %s; save the file as UTF-8".formatted(file, line, charset));
    }
    return decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
  }

  /** With no byte-order mark, the zeros around the first character, which is ASCII, tell. */
  private static Charset charset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.matches("0000....")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("....0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("(feff|00..).*")) {
      return StandardCharsets.UTF_16BE;
    }
    return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
  }
}
