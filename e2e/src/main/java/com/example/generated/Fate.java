package com.example.generated;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * What happens to a program from outside.
 *
 * @param kills where each attempt but the last dies
 * @param inputChanges whether its input file is replaced after the first
 */
public record Fate(List<Kill> kills, boolean inputChanges) {
  /**
   * Where an attempt dies.
   *
   * @param fileOperation before which of the driver's changes to the output; after the statement if
   *     it has fewer
   */
  record Kill(int statement, int fileOperation) {}

  public static Fate of(Program program) {
    SplittableRandom random = new SplittableRandom(-1L - program.seed);
    int statements = program.statements.size();
    List<Kill> kills =
        Stream.generate(
                () ->
                    new Kill(
                        Math.max(random.nextInt(statements), random.nextInt(statements)),
                        random.nextInt(12)))
            .limit(1 + random.nextInt(2))
            .toList();
    return new Fate(kills, random.nextInt(6) == 0);
  }
}
