package dev.hearth.operator.plan;

/**
 * What a job's levels and language ask of a pod, where the manifest gives no size for it.
 *
 * @param tasks whether the pod runs tasks
 */
public record Needs(boolean offHeap, boolean python, boolean disk, boolean tasks) {}
