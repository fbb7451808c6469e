package dev.hearth.protocol;

import org.jspecify.annotations.Nullable;

/**
 * The manifest's {@code persistence.pool}, or the chart's.
 *
 * @param location the pool's folder, written as {@link CheckpointPolicy#location} is
 * @param s3 how to reach its bucket. Keys come from {@link Env#ofPool}'s variables.
 * @param ttlSeconds how long an entry stays after its last use
 */
public record PoolPolicy(
    String location, CheckpointPolicy.@Nullable S3 s3, long maxBytes, long ttlSeconds) {}
