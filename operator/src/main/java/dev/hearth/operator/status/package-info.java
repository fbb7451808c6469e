/** The figures of a job's status, and the reasons and messages of its conditions and failures. */
package dev.hearth.operator.status;
