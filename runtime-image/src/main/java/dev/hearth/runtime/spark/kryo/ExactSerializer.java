package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;

/** Hearth's serializer: Spark's Kryo, held to the results of Java's serialization. */
public final class ExactSerializer extends KryoSerializer {
  static final String REGISTRATORS = "spark.kryo.registrator";

  private static final long serialVersionUID = 1;

  /** Stored in checkpoints. A change to the bytes of any class needs new names. */
  private static final String DEFAULT_ENCODING = "exact-kryo-1";

  private static final String STATED_ENCODING = "stated-kryo-1";

  private final Options options;

  /**
   * What decides the routes, besides the classes themselves.
   *
   * @param stated whether the manifest asks for Kryo
   */
  record Options(boolean stated, boolean hasRegistrators) implements Serializable {}

  public ExactSerializer(SparkConf conf, boolean stated) {
    // Java's serializer has no limit but that of an array.
    super(conf.clone().setIfMissing("spark.kryoserializer.buffer.max", "2047m"));
    options =
        new Options(
            stated,
            Arrays.stream(conf.get(REGISTRATORS, "").split(","))
                .anyMatch(name -> !name.isBlank() && !name.equals(ModernJava.class.getName())));
  }

  /** The one whose {@link #encoding} this is. */
  static Optional<KryoSerializer> ofEncoding(String encoding, SparkConf conf) {
    boolean stated = encoding.equals(STATED_ENCODING);
    return stated || encoding.equals(DEFAULT_ENCODING)
        ? Optional.of(new ExactSerializer(conf, stated))
        : Optional.empty();
  }

  String encoding() {
    return options.stated() ? STATED_ENCODING : DEFAULT_ENCODING;
  }

  @Override
  public Kryo newKryo() {
    return new ExactKryo(super.newKryo(), options);
  }
}
