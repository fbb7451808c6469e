package dev.hearth.runtime.checkpoint;

/**
 * A checkpoint that this driver can refer to.
 *
 * @param location the job folder that holds it
 * @param hollow whether its parts are gone. It then only leads to the checkpoints made from it.
 */
public record StoredCheckpoint(String location, CheckpointManifest manifest, boolean hollow) {}
