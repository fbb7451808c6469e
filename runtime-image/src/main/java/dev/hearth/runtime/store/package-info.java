/** The job's checkpoint folder, through Hadoop's file systems: S3, a shared volume, HDFS. */
package dev.hearth.runtime.store;
