package com.example;

import java.util.Random;
import java.util.function.LongSupplier;

/** Code for the search for impure calls to look through. */
public class Tasks extends Base {
  public static double direct() {
    return Math.random();
  }

  public static long throughInherited() {
    return Tasks.stamp();
  }

  public static LongSupplier throughLambda() {
    return () -> new Random().nextLong();
  }

  public static long seeded() {
    return new Random(1).nextLong();
  }

  public static int throughScalaObject() {
    return Job$.MODULE$.twice(2);
  }

  /** What Scala makes of an object. */
  static final class Job$ {
    static final Job$ MODULE$ = new Job$();

    long main() {
      return System.nanoTime();
    }

    int twice(int n) {
      return 2 * n;
    }
  }
}
