package dev.hearth.runtime.store;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** Opens a file that a manifest names by a URI. */
public final class Downloads {
  private static final int TIMEOUT_MILLIS = 60_000;

  private Downloads() {}

  public static InputStream open(String uri, Map<String, String> sparkConf) throws IOException {
    if (uri.matches("https?:.*")) {
      URLConnection connection = URI.create(uri).toURL().openConnection();
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      return connection.getInputStream();
    }
    Path path = new Path(uri);
    return path.getFileSystem(CheckpointStore.hadoopSettings(sparkConf)).open(path);
  }
}
