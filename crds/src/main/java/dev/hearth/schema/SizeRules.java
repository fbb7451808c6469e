package dev.hearth.schema;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hearth.api.Sizing;
import java.util.List;

/**
 * Has the API server refuse a size that is too small, as the planner would. Only the least sizes
 * are worked out here; the split is the planner's alone.
 */
final class SizeRules {
  private static final String UNITS = "{'k': 0.0009765625, 'm': 1.0, 'g': 1024.0, 't': 1048576.0}";
  private static final String IS_PYTHON =
      "(has(self.application.python) || (has(self.application.file) && self.application.file.matches('(?is)[.]py([?].*)?$')))";
  private static final String HAS_OFF_HEAP_LEVEL =
      "(self.persistence.level.matches('(?i)OFF_HEAP') || (has(self.persistence.rules)"
          + " && self.persistence.rules.exists(r, has(r.level) && r.level.matches('(?i)OFF_HEAP'))))";
  private static final String IS_DRIVER_ONLY = "self.executors.?count.orValue(2) == 0";
  private static final long AMPLE = 1L << 40;

  private SizeRules() {}

  static void addTo(ObjectNode root) {
    for (String role : List.of("driver", "executors")) {
      atLeast(root, role, "heap", Sizing.LEAST_HEAP);
      atLeast(root, role, "overhead", Sizing.LEAST_OVERHEAD);
      atLeast(root, role, "disk", Sizing.LEAST_DISK);
      String group = "self." + role + ".";
      String least =
          String.join(
              " + ",
              Long.toString(Sizing.LEAST_HEAP),
              mebibytes(group + "overhead", Sizing.DEFAULT_OVERHEAD),
              mebibytes(
                  group + "pythonMemory", "%s ? %d : 0".formatted(IS_PYTHON, Sizing.LEAST_PYTHON)),
              mebibytes(
                  group + "offHeap",
                  "%s ? %d : 0"
                      .formatted(
                          role.equals("driver")
                              ? IS_DRIVER_ONLY + " && " + HAS_OFF_HEAP_LEVEL
                              : HAS_OFF_HEAP_LEVEL,
                          Sizing.LEAST_OFF_HEAP)));
      Schemas.rule(
              Schemas.field(root, "spec"),
              mebibytes(group + "memory", AMPLE) + " >= " + least,
              "is too small for its heap, off-heap memory, Python and overhead")
          .put(
              "messageExpression",
              "'is too small; the smallest that works is %dMi'.format([" + least + "])")
          .put("fieldPath", "." + role + ".memory");
    }
  }

  private static void atLeast(ObjectNode root, String role, String name, long least) {
    Schemas.rule(
            Schemas.field(root, "spec." + role),
            mebibytes("self." + name, AMPLE) + " >= " + least,
            "is too small; the smallest that works is " + least + "Mi")
        .put("fieldPath", "." + name);
  }

  /** A field's size in MiB. One that has no unit is left to the rule on spelling. */
  private static String mebibytes(String field, Object otherwise) {
    return "(has(%1$s) && type(%1$s) == string && %1$s.matches('[0-9]') ? int(double(%1$s.find('[0-9.]+')) * %2$s[?%1$s.find('[A-z]').lowerAscii()].orValue(1e9)) : (%3$s))"
        .formatted(field, UNITS, otherwise);
  }
}
