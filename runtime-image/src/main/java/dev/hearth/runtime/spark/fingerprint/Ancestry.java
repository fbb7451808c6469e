package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.spark.ScalaCollections;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.rdd.RDD;

/** Walks what an RDD is made from, without recursion: lineages are as long as loops. */
public final class Ancestry {
  private Ancestry() {}

  private record Visit(RDD<?> rdd, boolean parentsDone) {}

  /**
   * The RDD and its ancestors, each once, and each after those that it is made from.
   *
   * @param open whether to look behind an RDD
   */
  public static List<RDD<?>> oldestFirst(RDD<?> last, Predicate<RDD<?>> open) {
    List<RDD<?>> order = new ArrayList<>();
    Set<Integer> seen = new HashSet<>();
    Deque<Visit> stack = new ArrayDeque<>(List.of(new Visit(last, false)));
    while (!stack.isEmpty()) {
      Visit visit = stack.pop();
      if (visit.parentsDone()) {
        order.add(visit.rdd());
      } else if (seen.add(visit.rdd().id())) {
        stack.push(new Visit(visit.rdd(), true));
        if (open.test(visit.rdd())) {
          ScalaCollections.toList(visit.rdd().dependencies())
              .forEach(parent -> stack.push(new Visit(parent.rdd(), false)));
        }
      }
    }
    return order;
  }
}
