package dev.hearth.protocol;

/**
 * One dataset in a pool, as {@code hearth pool} lists it.
 *
 * @param callSite the line that cached it; empty while it is being written, or if it is damaged
 * @param createdMillis since 1970, as is {@code usedMillis}
 * @param uses how often a job has read it
 */
public record PoolEntry(
    String key,
    String name,
    String callSite,
    long bytes,
    long createdMillis,
    long usedMillis,
    long uses) {}
