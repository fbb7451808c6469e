package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;

/**
 * Wraps a serializer that makes its object from the parts, so that no part can refer back to it.
 */
final class BottomUpSerializer<T> extends Serializer<T> {
  private static final Object PLACEHOLDER = new Object();

  private final Serializer<T> parts;

  BottomUpSerializer(Serializer<T> parts) {
    this.parts = parts;
  }

  @Override
  public void write(Kryo kryo, Output output, T value) {
    ReferenceTable references = ((ExactKryo) kryo).referenceTable();
    references.begin(value);
    parts.write(kryo, output, value);
    references.finish();
  }

  @Override
  public T read(Kryo kryo, Input input, Class<T> type) {
    ReferenceTable references = ((ExactKryo) kryo).referenceTable();
    // Kryo would keep the id on a stack for ever if the record starts again in Java's form.
    int id = references.publish(PLACEHOLDER);
    T value = parts.read(kryo, input, type);
    references.replace(id, value);
    return value;
  }
}
