package dev.hearth.operator.plan;

/**
 * A job's images.
 *
 * @param runtime Hearth's own, which lends its runtime to a job that runs in another
 * @param prepared whether the job's image has a runtime of its own, in a prepared folder
 */
public record Images(String spark, String runtime, String pullPolicy, boolean prepared) {

  public boolean lent() {
    return !prepared && !spark.equals(runtime);
  }

  public Home home() {
    return prepared ? Home.PREPARED : lent() ? Home.LENT : Home.IN_IMAGE;
  }
}
