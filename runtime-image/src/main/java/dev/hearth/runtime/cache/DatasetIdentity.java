package dev.hearth.runtime.cache;

import dev.hearth.protocol.PoolUse;
import org.jspecify.annotations.Nullable;

/**
 * What a cached dataset is called and how it is governed: the part of its report that no block
 * event changes.
 */
public record DatasetIdentity(
    String name,
    String callSite,
    String requestedLevel,
    String level,
    int wantedReplicas,
    @Nullable Integer rule,
    boolean auto,
    boolean indirect,
    @Nullable String notApplied,
    @Nullable PoolUse pool) {}
