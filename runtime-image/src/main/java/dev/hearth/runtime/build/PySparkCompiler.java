package dev.hearth.runtime.build;

import dev.hearth.runtime.job.CompiledPySpark;
import dev.hearth.runtime.job.ProcessEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes a {@link CompiledPySpark} with the image's Python. */
final class PySparkCompiler {
  /** By hash, because an image changes every file's time. The arguments come in pairs. */
  private static final String PROGRAM =
      """
      import compileall, py_compile, sys, zipfile
      for archive, folder in zip(sys.argv[1::2], sys.argv[2::2]):
          zipfile.ZipFile(archive).extractall(folder)
          mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
          compileall.compile_dir(folder, quiet=2, invalidation_mode=mode)
      """;

  private PySparkCompiler() {}

  /** Leaves no copy if Python does not run here. Jobs then use the zip files. */
  static void compile(CompiledPySpark copies) throws IOException, InterruptedException {
    List<Path> zips = copies.zips();
    if (zips.isEmpty()) {
      return;
    }
    String python = ProcessEnvironment.optional("PYSPARK_PYTHON").orElse("python3");
    ProcessBuilder compiler = new ProcessBuilder(python, "-I", "-W", "ignore", "-c", PROGRAM);
    for (Path zip : zips) {
      compiler.command().addAll(List.of(zip.toString(), copies.copyOf(zip).toString()));
    }
    Files.createDirectories(copies.folder());
    if (!succeeds(compiler)) {
      Folders.deleteTree(copies.folder());
      System.err.println(
          python
              + " could not compile PySpark, so Python jobs start more slowly. PYSPARK_PYTHON can name another Python.");
    }
  }

  private static boolean succeeds(ProcessBuilder program) throws InterruptedException {
    try {
      return program.inheritIO().start().waitFor() == 0;
    } catch (IOException cannotStart) {
      return false;
    }
  }
}
