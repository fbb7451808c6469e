package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;

/** A {@code Class} as a value, such as the one in a {@code ClassTag}. */
final class ClassNameSerializer extends Serializer<Class<?>> {
  @Override
  public void write(Kryo kryo, Output output, Class<?> value) {
    output.writeString(value.getName());
  }

  @Override
  public Class<?> read(Kryo kryo, Input input, Class<Class<?>> type) {
    return ((ExactKryo) kryo).classes().getTypeByName(input.readString());
  }
}
