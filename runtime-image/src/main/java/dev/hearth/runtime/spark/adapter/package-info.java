/** What differs between the lines of Spark. Each build of the runtime has one adapter. */
package dev.hearth.runtime.spark.adapter;
