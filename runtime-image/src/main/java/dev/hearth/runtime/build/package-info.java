/**
 * Finishes the home folder when it is built: weaves the hooks in, and trains the class-data
 * archives that let a JVM map Spark's classes instead of loading them one by one.
 */
package dev.hearth.runtime.build;
