package dev.hearth.operator.validation;

import dev.hearth.operator.plan.Plan;
import java.util.List;

/**
 * A job that can work.
 *
 * @param warnings fields that will have no effect, and conditions that could not be checked
 */
public record ValidJob(Plan plan, List<String> warnings) {}
