/** The main classes of a job's processes. Each takes the path of a launch file. */
package dev.hearth.runtime.launch;
