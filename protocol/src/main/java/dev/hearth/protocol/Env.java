package dev.hearth.protocol;

/** The environment variables by which a job's processes learn their secrets and their place. */
public final class Env {
  /** The job's secret. It guards the driver's endpoint and Spark's RPC. */
  public static final String TOKEN = "HEARTH_TOKEN";

  /** The address that this process listens on and is reached by. */
  public static final String HOST = "HEARTH_HOST";

  /** A writable folder of this process's own. */
  public static final String SCRATCH = "HEARTH_SCRATCH";

  /** The file for this process's {@link TerminationMessage}; a cleaner writes plain text to it. */
  public static final String TERMINATION_LOG = "HEARTH_LAST_WORDS";

  /** The port of the driver's endpoint, for the driver and for executors. */
  public static final String DRIVER_PORT = "HEARTH_DRIVER_PORT";

  /** For executors: a name or address that reaches the driver's endpoint, now or soon. */
  public static final String DRIVER_HOST = "HEARTH_DRIVER_HOST";

  /** For executors: a number, never used twice in one attempt. */
  public static final String EXECUTOR_ID = "HEARTH_EXECUTOR_ID";

  /** For executors: the machine, so that copies of a block go to different ones. */
  public static final String NODE = "HEARTH_NODE";

  /** Optional: a process id. This process ends when that one does. */
  public static final String PARENT_PID = "HEARTH_PARENT_PID";

  /** Set when the JVM is lent: the version of the image's own Java, or {@code none}. */
  public static final String IMAGE_JAVA = "HEARTH_IMAGE_JAVA";

  /** Set when no process is to touch the checkpoint store before the job asks for a checkpoint. */
  public static final String STORE_ON_DEMAND = "HEARTH_STORE_ON_DEMAND";

  public static final String S3_ACCESS_KEY = "HEARTH_S3_ACCESS_KEY";
  public static final String S3_SECRET_KEY = "HEARTH_S3_SECRET_KEY";
  public static final String S3_SESSION_TOKEN = "HEARTH_S3_SESSION_TOKEN";

  /** Optional: PEM certificates to trust beside the JVM's own, or the absolute path of such. */
  public static final String S3_CA = "HEARTH_S3_CA";

  private Env() {}

  /** The variable that holds for the pool's bucket what this one holds for the store's. */
  public static String ofPool(String storeVariable) {
    return storeVariable.replace("HEARTH_S3_", "HEARTH_POOL_");
  }
}
