package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Copies values with Hearth's serializer and with Java's. */
final class RoundTrips {
  static final ClassTag<Object> ANY = ClassTag$.MODULE$.Any();
  static final SerializerInstance HEARTH = new ExactSerializer(conf(), false).newInstance();
  private static final SerializerInstance JAVA = new JavaSerializer(conf()).newInstance();

  private RoundTrips() {}

  static SparkConf conf() {
    return new SparkConf(false).set(ExactSerializer.REGISTRATORS, ModernJava.class.getName());
  }

  @SuppressWarnings("unchecked")
  static <T> T copy(SerializerInstance serializer, T value) {
    return (T) serializer.deserialize(serializer.serialize(value, ANY), ANY);
  }

  static <T> T byHearth(T value) {
    return copy(HEARTH, value);
  }

  static <T> T byJava(T value) {
    return copy(JAVA, value);
  }

  /** All that Java sees of a value: classes, content, order and sharing, except that of numbers. */
  static String state(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Map<Object, Object> numbers = new HashMap<>();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object part) {
            boolean number =
                part instanceof Boolean
                    || part instanceof Character
                    || (part instanceof Number
                        && part.getClass().getName().matches("java\\.(lang|math).*"));
            return number ? numbers.computeIfAbsent(part, first -> first) : part;
          }
        }) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HexFormat.of().formatHex(bytes.toByteArray());
  }

  /** Whether no part of the value needs Java's serialization. */
  static boolean staysInKryo(Object value) {
    ByteBuffer bytes = HEARTH.serialize(value, ANY);
    Output mark = new Output(8);
    ClassTable.writeRestart(mark);
    return bytes.get(bytes.position()) != mark.getBuffer()[0];
  }
}
