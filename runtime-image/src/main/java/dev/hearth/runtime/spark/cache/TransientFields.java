package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.job.CallSites;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Serialization drops transient fields without an error, where a cache of objects keeps them. */
final class TransientFields {
  private static final int MAX_DEPTH = 3;

  private TransientFields() {}

  /**
   * Whether a transient field of one of the job's classes is set in a record and not in its copy.
   */
  static boolean lost(@Nullable Object record, @Nullable Object copy)
      throws IllegalAccessException {
    return lost(record, copy, MAX_DEPTH);
  }

  private static boolean lost(@Nullable Object record, @Nullable Object copy, int depth)
      throws IllegalAccessException {
    if (depth == 0 || record == null || copy == null || record.getClass() != copy.getClass()) {
      return false;
    }
    if (record instanceof Tuple2<?, ?> pair && copy instanceof Tuple2<?, ?> other) {
      return lost(pair._1(), other._1(), depth - 1) || lost(pair._2(), other._2(), depth - 1);
    }
    for (Class<?> type = record.getClass();
        CallSites.isJobs(type.getName());
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) || !field.trySetAccessible()) {
          continue;
        }
        Object before = field.get(record);
        Object after = field.get(copy);
        if (Modifier.isTransient(field.getModifiers())
            ? !isUnset(field, before) && isUnset(field, after)
            : lost(before, after, depth - 1)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isUnset(Field field, @Nullable Object value) {
    return Objects.equals(value, Array.get(Array.newInstance(field.getType(), 1), 0));
  }
}
