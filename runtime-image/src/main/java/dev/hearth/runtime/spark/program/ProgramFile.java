package dev.hearth.runtime.spark.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.store.Downloads;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings the job's program to this machine, from the manifest, a store or the web. */
public final class ProgramFile {
  private ProgramFile() {}

  /** Where the program is, or will be once it is fetched. */
  public static Path of(Launch.Program program) {
    String file = program.file();
    if (file.startsWith("/")) {
      return Path.of(file);
    }
    String path = file.replaceFirst("^(https?:[^?#]*).*", "$1");
    return ProcessEnvironment.scratchPath("program")
        .resolve(path.substring(path.lastIndexOf('/') + 1));
  }

  public static Path fetch(Launch.Program program, Map<String, String> sparkConf)
      throws IOException {
    Path local = of(program);
    if (!program.file().startsWith("/")) {
      Files.createDirectories(local.getParent());
      try (InputStream in = open(program, sparkConf)) {
        Files.copy(in, local, StandardCopyOption.REPLACE_EXISTING);
      } catch (FileNotFoundException e) {
        throw notFound(program, e);
      }
    }
    if (!Files.isRegularFile(local)) {
      throw notFound(program, null);
    }
    return local;
  }

  private static InputStream open(Launch.Program program, Map<String, String> sparkConf)
      throws IOException {
    if (program.text() != null) {
      return new ByteArrayInputStream(program.text().getBytes(UTF_8));
    }
    return Downloads.open(program.file(), sparkConf);
  }

  private static JobFailure notFound(Launch.Program program, @Nullable Exception cause) {
    return new JobFailure(
        Failure.Kind.FILE_NOT_FOUND, "There is no file " + program.file(), program.file(), cause);
  }
}
