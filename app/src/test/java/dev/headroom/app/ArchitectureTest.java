package dev.headroom.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.headroom.queueing.api.Internal;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.headroom");

    @Test
    void stagesKnowOnlyTheContractsAndTheSolver() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("queueing")
                .definedBy("dev.headroom.queueing..")
                .layer("contracts")
                .definedBy("dev.headroom.contracts..")
                .layer("ingest")
                .definedBy("dev.headroom.ingest..")
                .layer("model-builder")
                .definedBy("dev.headroom.builder..")
                .layer("solver-service")
                .definedBy("dev.headroom.solver..")
                .layer("alerting")
                .definedBy("dev.headroom.alerting..")
                .layer("demo")
                .definedBy("dev.headroom.demo..")
                .layer("app")
                .definedBy("dev.headroom.app..")
                .whereLayer("queueing")
                .mayNotAccessAnyLayer()
                .whereLayer("demo")
                .mayNotAccessAnyLayer()
                .whereLayer("contracts")
                .mayOnlyAccessLayers("queueing")
                .whereLayer("ingest")
                .mayOnlyAccessLayers("contracts", "queueing")
                .whereLayer("model-builder")
                .mayOnlyAccessLayers("contracts", "queueing")
                .whereLayer("solver-service")
                .mayOnlyAccessLayers("contracts", "queueing")
                .whereLayer("alerting")
                .mayOnlyAccessLayers("contracts", "queueing")
                .check(CODE);
    }

    @Test
    void ingestAndAlertingTakeOnlyWordsFromQueueingAndSolveNothing() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.headroom.ingest..", "dev.headroom.alerting..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.headroom.queueing..")
                        .and(resideOutsideOfPackages(
                                "..queueing.api..", "..queueing.document..", "..queueing.model..")))
                .check(CODE);
    }

    @Test
    void nothingOutsideQueueingIsOfferedAsAnApi() {
        assertThat(CODE.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(each -> !each.getName().matches("dev\\.headroom\\.(queueing|demo).*"))
                        .filter(each -> !each.isAnnotatedWith(Internal.class))
                        .map(JavaPackage::getName))
                .isEmpty();
    }

    @Test
    void theBuildersPackagesHaveNoCycles() {
        slices().matching("dev.headroom.builder.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CODE);
        noClasses()
                .that()
                .resideInAPackage("dev.headroom.builder.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.headroom.builder")
                .check(CODE);
    }

    @Test
    void eachStepFromSamplesToWindowsKnowsOnlyTheStepsBeforeIt() {
        String root = "dev.headroom.ingest.window";
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("filter")
                .definedBy(root + ".filter")
                .layer("batch")
                .definedBy(root + ".batch")
                .layer("series")
                .definedBy(root + ".series")
                .layer("closing")
                .definedBy(root + ".closing")
                .layer("assembly")
                .definedBy(root + ".assembly")
                .layer("stage")
                .definedBy(root)
                .whereLayer("batch")
                .mayNotAccessAnyLayer()
                .whereLayer("filter")
                .mayOnlyAccessLayers("batch")
                .whereLayer("series")
                .mayOnlyAccessLayers("batch")
                .whereLayer("closing")
                .mayOnlyAccessLayers("batch", "series")
                .whereLayer("assembly")
                .mayOnlyAccessLayers("batch", "series", "closing")
                .check(CODE);
    }

    @Test
    void onlyTheAppKnowsKafka() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.headroom.app..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..")
                .check(CODE);
    }

    @Test
    void theSolverAndTheStagesReadNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.headroom.queueing..",
                        "dev.headroom.contracts..",
                        "dev.headroom.builder..",
                        "dev.headroom.ingest.window..",
                        "dev.headroom.solver.project..",
                        "dev.headroom.alerting")
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("java.net..")
                .check(CODE);
    }
}
