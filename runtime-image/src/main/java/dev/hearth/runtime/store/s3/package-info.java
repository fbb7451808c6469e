/**
 * The S3 support that Hearth lends to a Spark: which jars fit its Hadoop, how they and a job's own
 * AWS SDK stay apart, and the credentials. Only the classes that S3A loads by name link to an SDK.
 */
package dev.hearth.runtime.store.s3;
