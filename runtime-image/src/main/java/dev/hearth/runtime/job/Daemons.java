package dev.hearth.runtime.job;

import java.time.Duration;

/** Background work that never keeps a job's JVM alive. */
public final class Daemons {
  private Daemons() {}

  public static Thread thread(String name, Runnable work) {
    Thread thread = new Thread(work, "hearth-" + name);
    thread.setDaemon(true);
    return thread;
  }

  public static void start(String name, Runnable work) {
    thread(name, work).start();
  }

  /** Sleeps; false when interrupted. */
  public static boolean pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
