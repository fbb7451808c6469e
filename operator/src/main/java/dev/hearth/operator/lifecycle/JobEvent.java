package dev.hearth.operator.lifecycle;

import dev.hearth.operator.status.Reason;

/** Something to tell the user once: an event on a cluster, a line on a terminal. */
public record JobEvent(boolean warning, Reason reason, String message) {}
