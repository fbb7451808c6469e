package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.checkpoint.ImpureCalls;
import dev.hearth.runtime.job.CallSites;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.invoke.SerializedLambda;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** Searches the functions that an object holds for the clock and for unseeded random numbers. */
public final class ImpureFunctions extends ObjectOutputStream {
  private final Object subject;
  private final ImpureCalls calls = new ImpureCalls(Thread.currentThread().getContextClassLoader());
  private final Set<Class<?>> searched = new HashSet<>();
  private Optional<String> found = Optional.empty();

  private ImpureFunctions(Object subject) throws IOException {
    super(OutputStream.nullOutputStream());
    this.subject = subject;
    enableReplaceObject(true);
  }

  /** Such as "Math.random". An RDD is searched without its parents. */
  public static Optional<String> firstIn(Object subject) {
    try (ImpureFunctions search = new ImpureFunctions(subject)) {
      search.writeObject(subject);
      return search.found;
    } catch (NotReusableException tooLargeToSearch) {
      return Optional.of("a large Python function");
    } catch (IOException | RuntimeException e) {
      // Spark cannot send it to a task either, so it is never computed.
      return Optional.empty();
    }
  }

  @Override
  protected @Nullable Object replaceObject(Object value) {
    if (found.isPresent()
        || value instanceof Broadcast<?>
        || (value instanceof RDD<?> && value != subject)) {
      return null;
    }
    Class<?> type = value.getClass();
    if (value instanceof PythonFunction function) {
      found = PythonCode.impureName(function);
      return null;
    } else if (value instanceof SerializedLambda lambda) {
      found =
          calls.inMethod(
              lambda.getImplClass(), lambda.getImplMethodName() + lambda.getImplMethodSignature());
    } else if (searched.add(type) && !type.isArray() && CallSites.isJobs(type.getName())) {
      found = calls.inClass(type.getName());
    }
    return value;
  }
}
