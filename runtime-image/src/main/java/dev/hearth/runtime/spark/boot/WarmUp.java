package dev.hearth.runtime.spark.boot;

import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.spark.kryo.ExactSerializer;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.internal.config.package$;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.Option;
import scala.reflect.ClassTag;

/** What an executor's first task would wait for, done while the driver is still starting. */
public final class WarmUp {
  private WarmUp() {}

  /** On the caller's thread: two threads that initialise Spark's objects at once can deadlock. */
  public static void spark(String host) {
    try {
      SparkHadoopUtil.get();
      SparkConf conf = new SparkConf(false);
      RpcEnv.create(
              "warm-up",
              host,
              0,
              conf,
              new SecurityManager(conf, Option.empty(), package$.MODULE$.AUTH_SECRET_FILE()),
              true)
          .shutdown();
      exercise(new JavaSerializer(conf).newInstance());
      exercise(new ExactSerializer(conf, false).newInstance());
    } catch (RuntimeException | LinkageError e) {
      // Another Spark, whose executor only starts more slowly.
    }
  }

  /** In the background, as a store may be slow to answer. */
  public static void store(CheckpointStore storage) {
    Daemons.start(
        "warm-up",
        () -> {
          try {
            storage.isClaimedWith("");
          } catch (IOException | RuntimeException | LinkageError e) {
            // The proof of storage meets the same problem, and reports it.
          }
        });
  }

  private static void exercise(SerializerInstance serializer) {
    serializer.deserialize(serializer.serialize(new int[1], ClassTag.Any()), ClassTag.Any());
  }
}
