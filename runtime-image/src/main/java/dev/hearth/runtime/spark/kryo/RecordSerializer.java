package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;

/** Writes a record's components in order, and reads them into its canonical constructor. */
public final class RecordSerializer extends Serializer<Record> {
  private final Field[] fields;
  private final Constructor<? extends Record> constructor;

  /** Kryo makes one for each record class. */
  public RecordSerializer(Class<? extends Record> type) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    fields = new Field[components.length];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = type.getDeclaredField(components[i].getName());
      fields[i].setAccessible(true);
    }
    constructor =
        type.getDeclaredConstructor(
            Arrays.stream(fields).map(Field::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
  }

  @Override
  public void write(Kryo kryo, Output output, Record value) {
    try {
      for (Field field : fields) {
        kryo.writeClassAndObject(output, field.get(value));
      }
    } catch (IllegalAccessException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public Record read(Kryo kryo, Input input, Class<Record> type) {
    Object[] components = new Object[fields.length];
    Arrays.setAll(components, i -> kryo.readClassAndObject(input));
    try {
      return constructor.newInstance(components);
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }
}
