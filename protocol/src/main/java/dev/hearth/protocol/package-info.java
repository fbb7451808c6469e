/**
 * What the operator tells a job's processes, and what the driver answers. Plain records, sent as
 * JSON; sizes are bytes and times are milliseconds.
 */
package dev.hearth.protocol;
