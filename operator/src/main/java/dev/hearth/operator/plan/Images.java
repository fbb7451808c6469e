package dev.hearth.operator.plan;

/**
 * A job's images.
 *
 * @param runtime Hearth's own, which lends its runtime to a job that runs in another
 */
public record Images(String spark, String runtime, String pullPolicy) {

  public boolean lent() {
    return !spark.equals(runtime);
  }

  public Home home() {
    return lent() ? Home.LENT : Home.IN_IMAGE;
  }
}
