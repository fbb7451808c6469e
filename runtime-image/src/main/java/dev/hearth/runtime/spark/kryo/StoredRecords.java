package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.KryoException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import scala.reflect.ClassTag;

/** Writes a checkpoint's records, and reads them with the serializer that wrote them. */
public final class StoredRecords {
  /**
   * To plain Kryo, the id of no class: an older Hearth fails on it, and cannot misread the rest.
   */
  private static final byte[] GUARD = {-1, -1, -1, -1, 7};

  private StoredRecords() {}

  public static String encoding(Serializer serializer) {
    return serializer instanceof ExactSerializer exact
        ? exact.encoding()
        : serializer.getClass().getName();
  }

  public static SerializationStream writer(Serializer serializer, OutputStream out)
      throws IOException {
    if (serializer instanceof ExactSerializer) {
      out.write(GUARD);
    }
    return serializer.newInstance().serializeStream(out);
  }

  /** Gives the next record on each call. */
  public static Callable<Object> reader(
      String encoding, Serializer current, SparkConf conf, InputStream in) {
    Serializer writer = current;
    if (!encoding.equals(encoding(current))) {
      writer =
          encoding.equals(KryoSerializer.class.getName())
              ? new LossDetectingSerializer(conf)
              : ExactSerializer.ofEncoding(encoding, conf)
                  .orElseThrow(
                      () -> new KryoException("Its records have the unknown encoding " + encoding));
    }
    if (writer instanceof ExactSerializer) {
      try {
        in.skipNBytes(GUARD.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    DeserializationStream stream = writer.newInstance().deserializeStream(in);
    boolean distrusted = writer instanceof LossDetectingSerializer;
    return () -> {
      try {
        return stream.readObject(ClassTag.Any());
      } catch (RuntimeException e) {
        // Plain Kryo writes some classes that it cannot read, and every attempt would fail on them.
        throw !distrusted || e instanceof LostStateException ? e : new LostStateException(e);
      }
    };
  }
}
