/** The Java agent, which finds the Spark of a user's own image and installs the hooks in it. */
package dev.hearth.runtime.agent;
