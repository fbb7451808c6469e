/** The reasons and figures of a job's status. */
package dev.hearth.operator.status;
