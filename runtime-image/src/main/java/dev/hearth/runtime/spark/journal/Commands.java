package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.ScriptLines;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.journal.Journal;
import dev.hearth.runtime.journal.JournalEntry;
import dev.hearth.runtime.journal.Step;
import dev.hearth.runtime.journal.WriteIntent;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.checkpoint.CheckpointIdentities;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.internal.io.HadoopWriteConfigUtil;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.InsertIntoHadoopFsRelationCommand;
import org.jspecify.annotations.Nullable;
import scala.Function0;
import scala.Option;

/** Takes each way of writing to {@link Writes}: SQL commands, saveAsTable and an RDD's saves. */
public final class Commands {
  private static final Pattern DEFINITION =
      Pattern.compile("(Create|Drop).*(Namespace|Database|View|Function).*");

  private final Attempt attempt;
  private final Tracer tracer;
  private final StepTracker steps;
  private final Writes writes;
  private volatile boolean createdDatabase;

  Commands(Attempt attempt, Tracer tracer, StepTracker steps, Writes writes) {
    this.attempt = attempt;
    this.tracer = tracer;
    this.steps = steps;
    this.writes = writes;
  }

  /** What Spark is to call to run a query. It runs a command under a mode of its own. */
  public Function0<Object> around(QueryExecution query, Function0<Object> body) {
    if (query.mode().equals(CommandExecutionMode.ALL()) || !attempt.scopes.isOutermost()) {
      return body;
    }
    return () -> {
      if (query.analyzed() instanceof Command) {
        return run(query, body);
      }
      List<LogicalPlan> inserts = WritePlans.insertsOf(query.analyzed());
      for (LogicalPlan insert : inserts) {
        query
            .sparkSession()
            .sessionState()
            .executePlan(insert, CommandExecutionMode.ALL())
            .assertCommandExecuted();
      }
      return inserts.isEmpty() ? body.apply() : new InternalRow[0];
    };
  }

  private Object run(QueryExecution query, Function0<Object> body) {
    LogicalPlan command = query.analyzed();
    SparkSession session = query.sparkSession();
    if (DEFINITION.matcher(command.nodeName()).matches()) {
      return define(command, body);
    }
    Optional<WriteCommand> found = attempt.scopes.within(() -> WriteCommand.of(command, session));
    if (found.isEmpty()) {
      if (command instanceof V2WriteCommand discarded) {
        steps.beforeRun(rowsOf(List.of(discarded.query()), session), Journal.UNPLACED);
        return attempt.scopes.within(body::apply);
      }
      return body.apply();
    }
    WriteCommand write = found.get();
    InternalRow[][] result = {{}};
    Attempted call =
        writes.begin(
            new Writes.Request(
                write,
                WriteManner.of(command),
                rowsOf(WritePlans.partsOf(command, write), session),
                session,
                WritePlans.discarding(write.query(), session),
                true,
                () -> finalTarget(command, write, session),
                () -> RecordedValues.encodeRows(result[0], command.schema())));
    if (call instanceof Attempted.Skipped skipped) {
      if (command instanceof InsertIntoHadoopFsRelationCommand files
          && files.fileIndex().isDefined()) {
        Scopes.Scope scope = attempt.scopes.enter();
        try {
          scope.position = skipped.position();
          files.fileIndex().get().refresh();
        } finally {
          scope.close();
        }
      }
      return Optional.ofNullable(skipped.result())
          .flatMap(bytes -> RecordedValues.decodeRows(bytes, command.schema()))
          .orElse(result[0]);
    }
    return Attempted.run(call, () -> result[0] = (InternalRow[]) body.apply());
  }

  private static Target finalTarget(LogicalPlan command, WriteCommand write, SparkSession session) {
    if (command.nodeName().startsWith("Drop") || write.target().sqlName() == null) {
      return write.target();
    }
    return Members.get(command, "newName")
        .flatMap(name -> Targets.of(name, session))
        .or(() -> WriteCommand.of(command, session).map(WriteCommand::target))
        .orElse(write.target());
  }

  private Provenance rowsOf(List<Object> parts, SparkSession session) {
    return tracer.trace(
        found -> {
          List<Object> planned = new ArrayList<>();
          parts.forEach(
              part ->
                  planned.add(
                      part instanceof LogicalPlan plan
                          ? WritePlans.withCaches(plan, session)
                          : part));
          tracer.plans().add(found, session, planned, false);
        });
  }

  /** These are run again, because they are cheap and their catalog may have ended with a driver. */
  private Object define(LogicalPlan command, Function0<Object> body) {
    String name = command.nodeName();
    // One that exists is no error, unless an edit has changed what it is to be.
    String definition =
        Members.first(command, String.class, "originalText", "className").orElse("");
    Journal journal = attempt.journal();
    String callSite = CallSites.here();
    Step step =
        Journal.plain(
            JournalEntry.Kind.DEFINITION,
            journal.nextKey(Text.digest(List.of(name, definition, ScriptLines.anchorOf(callSite)))),
            callSite);
    boolean doneBefore = journal.earlier(step).isPresent();
    boolean isDatabase = name.contains("Namespace") || name.contains("Database");
    if (doneBefore && isDatabase && name.startsWith("Drop") && !createdDatabase) {
      // It would take along the tables that the earlier attempt went on to fill.
      return new InternalRow[0];
    }
    try {
      Object result = attempt.scopes.within(body::apply);
      createdDatabase |= isDatabase && name.startsWith("Create");
      if (!doneBefore) {
        journal.record(step, Journal.UNPLACED, 0, null);
      }
      return result;
    } catch (Exception e) {
      if (doneBefore && e.getClass().getSimpleName().matches(".*AlreadyExists.*|NoSuch.*")) {
        return new InternalRow[0];
      }
      throw e;
    }
  }

  /**
   * MLlib refuses a folder that exists. One that this job created is replaced, as models are small.
   */
  public boolean savedModelBefore(String path) {
    if (!attempt.scopes.isOutermost()) {
      return false;
    }
    Journal journal = attempt.journal();
    Target folder =
        Targets.ofFolder(new Path(path), attempt.scopes.context().hadoopConfiguration());
    Step step =
        Journal.plain(
            JournalEntry.Kind.DEFINITION,
            journal.nextKey("model " + folder.name()),
            CallSites.here());
    boolean saved = journal.earlier(step).isPresent();
    if (!saved && !folder.exists().getAsBoolean()) {
      journal.record(step, Journal.UNPLACED, 0, null);
    }
    return saved;
  }

  /** Up to Spark 4.0, this method checks and drops the table itself, outside any command. */
  public @Nullable Attempted saveAsTable(Object writer, TableIdentifier name) {
    if (!attempt.scopes.isOutermost()) {
      return null;
    }
    Dataset<?> rows = Members.first(writer, Dataset.class, "df").orElseThrow();
    SparkSession session = rows.sparkSession();
    SaveMode mode = Members.first(writer, SaveMode.class, "curmode", "mode").orElseThrow();
    Option<String> format =
        Option.apply(Members.first(writer, String.class, "source").orElse(null));
    Option<URI> place =
        Option.apply(
            Members.get(writer, "extraOptions").stream()
                .flatMap(
                    options ->
                        ScalaCollections.toMap((scala.collection.Map<?, ?>) options)
                            .entrySet()
                            .stream())
                .filter(option -> option.getKey().toString().equalsIgnoreCase("path"))
                .map(option -> new Path(option.getValue().toString()).toUri())
                .findFirst()
                .orElse(null));
    Supplier<Target> target = () -> Targets.ofTable(name, format, place, session);
    LogicalPlan query = rows.queryExecution().commandExecuted();
    return writes.begin(
        new Writes.Request(
            new WriteCommand(
                target.get(),
                WriteCommand.effectOf(mode),
                query,
                true,
                session.sessionState().newHadoopConf()),
            WriteManner.ofWriter(writer, mode),
            rowsOf(List.of(WritePlans.withoutCasts(query)), session),
            session,
            WritePlans.discarding(query, session),
            true,
            target,
            () -> null));
  }

  /** Any of an RDD's saveAs methods. */
  public @Nullable Attempted save(RDD<?> rdd, HadoopWriteConfigUtil<?, ?> output) {
    if (!attempt.scopes.isOutermost()) {
      return null;
    }
    Configuration settings = output.createJobContext("0", 0).getConfiguration();
    String folder = settings.get("mapreduce.output.fileoutputformat.outputdir");
    String format =
        settings.get(
            "mapred.output.format.class", settings.get("mapreduce.job.outputformat.class", ""));
    Target target =
        folder == null
            ? Target.opaque("the target of " + format, format)
            : Targets.ofFolder(new Path(folder), settings);
    if (folder != null
        && !rdd.context().conf().getBoolean("spark.hadoop.validateOutputSpecs", true)) {
      // It may write among other files, which Hearth cannot tell from its own.
      target = Target.opaque(target.name(), target.locations().get(0));
    }
    Target chosen = target;
    CheckpointIdentities.settle(rdd);
    return writes.begin(
        new Writes.Request(
            new WriteCommand(chosen, WriteIntent.Effect.ADD, null, true, settings),
            WriteManner.ofRdd(settings),
            tracer.of(rdd, false, format),
            null,
            rdd::count,
            false,
            () -> chosen,
            () -> null));
  }
}
