package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.ScalaCollections;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The settings that may change rows. Any setting counts unless it is listed here as harmless. */
public final class RowSettings {
  /** These say how a query is split and run. Only values that follow row order can notice. */
  private static final Pattern TUNING =
      Pattern.compile(
          "spark\\.sql\\.(shuffle\\.partitions|adaptive\\..*|autoBroadcastJoinThreshold"
              + "|broadcastTimeout|join\\.preferSortMergeJoin|codegen\\..*)=.*");

  /** These say how a program is read or where its tables are listed. */
  private static final Pattern OF_PROGRAM =
      Pattern.compile(
          "spark\\.sql\\.(variable\\.substitute|catalogImplementation|streaming\\..*)=.*");

  /** These name places, keys and connections. */
  private static final Pattern OF_ACCESS =
      Pattern.compile(
          "(spark|fs|dfs|alluxio|hadoop|ipc|yarn|datanucleus|javax\\.jdo|hive\\.metastore)\\..*"
              + "|io\\.file\\.buffer\\.size|mapreduce\\.job\\.(working\\.dir|user\\.name)");

  private static final Pattern OF_TABLE_FORMATS =
      Pattern.compile("spark\\.(databricks|delta|iceberg|hive|wap)\\.(?!.*lastCommitVersion).*");

  private RowSettings() {}

  /** Spark SQL's, with or without those that only tune it. */
  public static List<String> ofQueries(SparkSession session, boolean withTuning) {
    return Query.settingsOf(session).stream()
        .filter(OF_PROGRAM.asMatchPredicate().negate())
        .filter(setting -> withTuning || !TUNING.matcher(setting).matches())
        .toList();
  }

  /** A digest of a session's other settings, which file and table formats read. */
  public static String ofFormats(SparkSession session) {
    return digest(
        ScalaCollections.toMap(session.sessionState().conf().getAllConfs()).entrySet().stream()
            .filter(RowSettings::isOfFormats));
  }

  /**
   * A digest of the JVM, and of the format settings that a job starts with. The site files are read
   * here because Hadoop loads some of them only when it first needs them.
   */
  static String ofPlatform(SparkConf conf) {
    Configuration given = new Configuration(false);
    Stream.of("core", "hdfs", "mapred", "hive")
        .forEach(site -> given.addResource(site + "-site.xml"));
    Stream.of(conf.getAll())
        .forEach(
            setting ->
                given.set(setting._1().replaceFirst("^spark\\.hadoop\\.", ""), setting._2()));
    return Text.digest(
        List.of(
            ofJvm(),
            digest(
                StreamSupport.stream(given.spliterator(), false)
                    .filter(RowSettings::isOfFormats))));
  }

  /** Hadoop loads its defaults as they are needed, so a digest leaves them out. */
  public static String ofHadoop(Configuration settings) {
    return digest(
        StreamSupport.stream(settings.spliterator(), false)
            .filter(setting -> !OF_ACCESS.matcher(setting.getKey()).matches())
            .filter(setting -> !isDefault(settings.getPropertySources(setting.getKey()))));
  }

  /**
   * Java 21 prints some doubles otherwise than 17, and matches some regular expressions otherwise.
   */
  static String ofJvm() {
    return Runtime.version().feature()
        + " "
        + Locale.getDefault()
        + " "
        + Charset.defaultCharset()
        + " "
        + TimeZone.getDefault().getID();
  }

  private static boolean isOfFormats(Map.Entry<String, String> setting) {
    return OF_TABLE_FORMATS.matcher(setting.getKey()).matches()
        || !OF_ACCESS.matcher(setting.getKey()).matches();
  }

  private static boolean isDefault(String @Nullable [] sources) {
    return sources != null
        && Stream.of(sources).allMatch(source -> source.endsWith("-default.xml"));
  }

  private static String digest(Stream<Map.Entry<String, String>> settings) {
    return Text.digest(
        settings.map(setting -> setting.getKey() + "=" + setting.getValue()).sorted().toList());
  }
}
