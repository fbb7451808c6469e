package com.example.generated;

import com.example.jobs.Facts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * Gives each unfinished program its next attempt, one after the other, and then dies if any of them
 * has. Its arguments are the first seed and the number of programs.
 */
public final class ProgramBatch {
  /** The system property that has the running program's attempt. */
  static final String ATTEMPT = "generated.attempt";

  /** In a program's folder: it gets no more attempts. */
  public static final String ENDED = "ended";

  /** A variable that is set once the programs have been edited. */
  public static final String EDITED = "EDITED";

  /** A variable of jobs that share a pool. With "backwards", the last program runs first. */
  public static final String POOLED = "POOLED";

  private static final Path ROOT = Path.of("").toAbsolutePath();

  private final SparkSession spark = SparkSession.builder().getOrCreate();

  private ProgramBatch() {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    hadoop.set("fs.file.impl", MortalFileSystem.class.getName());
    hadoop.setBoolean("fs.file.impl.disable.cache", true);
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    ProgramBatch batch = new ProgramBatch();
    int first = Integer.parseInt(args[0]);
    boolean died = false;
    int count = Integer.parseInt(args[1]);
    for (int turn = 0; turn < count; turn++) {
      int seed = first + ("backwards".equals(System.getenv(POOLED)) ? count - 1 - turn : turn);
      Path folder = folderOf(ROOT, seed);
      if (!Files.exists(folder.resolve(ENDED))) {
        batch.attempt(seed, Files.createDirectories(folder));
        died |= !Files.exists(folder.resolve(ENDED));
      }
    }
    if (died) {
      Runtime.getRuntime().halt(9);
    }
    batch.spark.stop();
  }

  public static Path folderOf(Path root, int seed) {
    return root.resolve("p" + seed);
  }

  private void attempt(int seed, Path folder) throws IOException, InterruptedException {
    Facts.say("running", seed);
    Facts.count(folder.toString(), "attempts");
    int attempt = (int) Files.size(folder.resolve("attempts.count"));
    System.setProperty(ATTEMPT, Integer.toString(attempt));
    Fate fate = Fate.of(new Program(seed, false, false));
    Program program =
        new Program(seed, fate.inputChanges() && attempt > 1, System.getenv(EDITED) != null);
    if (attempt == 1 || (attempt == 2 && fate.inputChanges())) {
      Path input = Files.createDirectories(folder.resolve("input")).resolve("rows.csv");
      Files.write(input, program.input.stream().map(Line::text).toList());
      Files.setLastModifiedTime(input, FileTime.fromMillis(attempt * 1000L));
    }
    Fate.Kill kill =
        attempt > fate.kills().size() ? new Fate.Kill(-1, -1) : fate.kills().get(attempt - 1);
    Thread thread =
        new Thread(() -> runToEnd(program, new Execution(spark.newSession(), folder), kill));
    thread.setDaemon(true);
    thread.start();
    MortalFileSystem.TURN_OVER.acquire();
    spark.catalog().clearCache();
  }

  private static void runToEnd(Program program, Execution run, Fate.Kill kill) {
    try {
      SparkSession.setActiveSession(run.spark);
      Files.writeString(run.folder.resolve(ENDED), runStatements(program, run, kill));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      MortalFileSystem.dieBefore(-1);
      MortalFileSystem.TURN_OVER.release();
    }
  }

  /** Gives the error that ended it, or nothing. */
  private static String runStatements(Program program, Execution run, Fate.Kill kill)
      throws IOException {
    for (int i = 0; i < program.statements.size(); i++) {
      MortalFileSystem.dieBefore(i == kill.statement() ? kill.fileOperation() : -1);
      try {
        nameLine("p" + program.seed + ":" + program.lineOf(i));
        program.statements.get(i).code().accept(run);
      } catch (Exception e) {
        // Hearth is about to end the JVM.
        while (e.getClass().getSimpleName().equals("JobFailure")) {
          LockSupport.park();
        }
        e.printStackTrace();
        return "statement " + i + " threw " + e;
      }
      if (i == kill.statement()) {
        MortalFileSystem.standStill();
      }
    }
    for (Map.Entry<Integer, List<String>> result : run.results.entrySet()) {
      Files.write(run.folder.resolve("result" + result.getKey()), result.getValue());
    }
    return "";
  }

  /**
   * As the launcher of a Python or SQL program does. All programs share the lines of this class.
   */
  private static void nameLine(String line) throws ReflectiveOperationException {
    Class.forName("dev.hearth.runtime.job.CallSites")
        .getMethod("inScript", String.class)
        .invoke(null, line);
  }
}
