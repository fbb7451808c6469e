package dev.hearth.runtime;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class RuntimeLayersTest {
  private static final String ROOT = "dev.hearth.runtime.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.hearth.runtime");

  /** The others are compiled once, and must link with every Spark and Scala. */
  @Test
  void onlyTheSparkPackageUsesSparkOrScala() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + "spark..", ROOT + "build")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..", "com.esotericsoftware..")
        .check(CLASSES);
  }

  @Test
  void onlyTheEntryPointsUseTheSparkPackage() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + "spark..", ROOT + "launch", ROOT + "agent", ROOT + "build")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + "spark..")
        .check(CLASSES);
  }

  @Test
  void nothingThatAJobRunsNeedsTheBuildOrKubernetes() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "build")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(ROOT + "build", "io.fabric8..", "dev.hearth.operator..")
        .check(CLASSES);
  }

  @Test
  void dependenciesPointOneWay() {
    slices().matching(ROOT + "(*)..").should().beFreeOfCycles().check(CLASSES);
    slices().matching(ROOT + "spark.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
