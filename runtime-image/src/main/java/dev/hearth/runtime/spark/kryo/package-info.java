/**
 * Hearth's default serializer: Kryo where it gives what Java's serialization gives, and Java's
 * elsewhere.
 */
package dev.hearth.runtime.spark.kryo;
