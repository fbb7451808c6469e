package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;

/** Copies the fields that Java would copy, into an object that is made as Java would make it. */
final class FieldsSerializer extends Serializer<Object> {
  private final Field[] fields;
  private final char[] typeCodes;
  private final @Nullable Method readResolve;
  private final ObjectInstantiator<?> instantiator;

  FieldsSerializer(Class<?> type) {
    SerialForm form = SerialForm.of(type);
    fields = form.fields().toArray(Field[]::new);
    typeCodes = new char[fields.length];
    for (int i = 0; i < fields.length; i++) {
      typeCodes[i] = fields[i].getType().descriptorString().charAt(0);
    }
    readResolve = form.readResolve();
    instantiator = SerialForm.instantiator(type);
  }

  @Override
  public void write(Kryo kryo, Output output, Object value) {
    try {
      for (int i = 0; i < fields.length; i++) {
        Field field = fields[i];
        switch (typeCodes[i]) {
          case 'I' -> output.writeVarInt(field.getInt(value), false);
          case 'J' -> output.writeVarLong(field.getLong(value), false);
          case 'D' -> output.writeDouble(field.getDouble(value));
          case 'F' -> output.writeFloat(field.getFloat(value));
          case 'Z' -> output.writeBoolean(field.getBoolean(value));
          case 'B' -> output.writeByte(field.getByte(value));
          case 'S' -> output.writeShort(field.getShort(value));
          case 'C' -> output.writeChar(field.getChar(value));
          default -> kryo.writeClassAndObject(output, field.get(value));
        }
      }
    } catch (IllegalAccessException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    Object value = instantiator.newInstance();
    ReferenceTable references = ((ExactKryo) kryo).referenceTable();
    int id = references.publish(value);
    try {
      for (int i = 0; i < fields.length; i++) {
        Field field = fields[i];
        switch (typeCodes[i]) {
          case 'I' -> field.setInt(value, input.readVarInt(false));
          case 'J' -> field.setLong(value, input.readVarLong(false));
          case 'D' -> field.setDouble(value, input.readDouble());
          case 'F' -> field.setFloat(value, input.readFloat());
          case 'Z' -> field.setBoolean(value, input.readBoolean());
          case 'B' -> field.setByte(value, input.readByte());
          case 'S' -> field.setShort(value, input.readShort());
          case 'C' -> field.setChar(value, input.readChar());
          default -> field.set(value, kryo.readClassAndObject(input));
        }
      }
      return readResolve == null ? value : references.replace(id, readResolve.invoke(value));
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }
}
