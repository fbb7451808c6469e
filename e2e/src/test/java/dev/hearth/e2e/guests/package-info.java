/**
 * Python, SQL, libraries and another Spark, under {@code hearth run}. These need more than a JDK.
 */
package dev.hearth.e2e.guests;
