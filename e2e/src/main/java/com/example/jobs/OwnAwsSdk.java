package com.example.jobs;

import java.io.File;
import java.net.URI;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.reactivestreams.Publisher;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.glue.GlueClient;
import software.amazon.awssdk.services.s3.S3Client;

/** {@code OwnAwsSdk GLUE_ENDPOINT FOLDER} calls Glue, checkpoints, and writes to the folder. */
public final class OwnAwsSdk {
  private OwnAwsSdk() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    String glue = args[0];
    Facts.say("driver", useSdk(glue));
    Facts.say("executor", Facts.numbers(spark, 1, 1).map(n -> useSdk(glue)).first());
    Dataset<Long> numbers = spark.range(0, 10, 1, 1).checkpoint();
    numbers.javaRDD().saveAsTextFile(args[1]);
    Facts.say("written", Facts.context(spark).textFile(args[1], 1).count());
    spark.stop();
  }

  private static String useSdk(String endpoint) {
    try (GlueClient glue =
        GlueClient.builder()
            .endpointOverride(URI.create(endpoint))
            .region(Region.US_EAST_1)
            .credentialsProvider(
                StaticCredentialsProvider.create(AwsBasicCredentials.create("glue", "secret")))
            .build()) {
      String database = glue.getDatabase(request -> request.name("sales")).database().name();
      return String.join(" ", database, jarOf(S3Client.class), jarOf(Publisher.class));
    }
  }

  private static String jarOf(Class<?> type) {
    return new File(type.getProtectionDomain().getCodeSource().getLocation().getPath()).getName();
  }
}
