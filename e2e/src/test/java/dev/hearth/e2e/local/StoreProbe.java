package dev.hearth.e2e.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.runtime.store.BucketSettings;
import dev.hearth.runtime.store.CheckpointStore;
import dev.hearth.runtime.store.Folder;
import dev.hearth.runtime.store.PrivateCa;
import dev.hearth.runtime.store.s3.SdkIsolation;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.Path;

/** {@code StoreProbe ENDPOINT LOCATION [CA]} uses a checkpoint folder in a JVM with no Spark. */
final class StoreProbe {
  private StoreProbe() {}

  public static void main(String[] args) throws Exception {
    if (args.length > 2) {
      java.nio.file.Path authority = java.nio.file.Path.of(args[2]);
      PrivateCa.trust(Files.readString(authority), java.nio.file.Path.of("."));
    }
    SdkIsolation.install(Map.of());
    use(args);
  }

  static void use(String[] args) throws Exception {
    CheckpointPolicy policy =
        new CheckpointPolicy(
            args[1],
            new CheckpointPolicy.S3(args[0], "us-east-1", true, Map.of()),
            CheckpointPolicy.Mode.AS_CODED,
            false,
            false,
            null,
            "");
    Folder folder = new CheckpointStore(policy, Map.of()).own();
    folder.write("parts/first", "content".getBytes(UTF_8));
    try (InputStream in = folder.open("parts/first", "content".length())) {
      System.out.println("read " + new String(in.readAllBytes(), UTF_8));
    }
    folder.write("parts/second", new byte[0]);
    System.out.println("listed " + folder.list("parts").size());
    beginUploads(policy, args[1] + "/parts/unfinished", args[1] + "-neighbour/unfinished");
    folder.deleteAll();
    System.exit(0);
  }

  /** Through the settings that a job's own s3a paths get for this bucket. */
  private static void beginUploads(CheckpointPolicy policy, String... files) throws Exception {
    Configuration settings = new Configuration();
    BucketSettings.of(policy).forEach(settings::set);
    for (String file : files) {
      Path path = new Path(file);
      FileSystem bucket = path.getFileSystem(settings);
      try (MultipartUploader uploads = bucket.createMultipartUploader(path.getParent()).build()) {
        uploads.startUpload(path).get();
      }
    }
  }
}
