package dev.ringpool.integration.packaging;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.CompositeArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> API =
            List.of("dev.ringpool.queues", "dev.ringpool.queues.classic", "dev.ringpool.executor");

    private static final JavaClasses PUBLISHED = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.ringpool.queues", "dev.ringpool.executor");

    private static final String EXECUTOR = "dev.ringpool.executor";

    /** The scheduler's packages. Each may use only those before it. */
    private static final List<String> LAYERS =
            List.of("support", "queue", "state", "signal", "worker", "admission", "control");

    /** A small executor that breaks each of the scheduler's rules. */
    private static final String TANGLED = "dev.ringpool.integration.packaging.tangled";

    @Test
    void theLayersOfTheSchedulerPointOneWay() {
        layersPointOneWay(EXECUTOR).check(PUBLISHED);
    }

    @Test
    void everyPackageOfTheSchedulerIsALayer() {
        assertThat(PUBLISHED.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith(EXECUTOR + ".scheduler"))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(LAYERS.stream()
                        .map(layer -> EXECUTOR + ".scheduler." + layer)
                        .toList());
    }

    @Test
    void nothingBeneathControlNamesTheScheduler() {
        assertThat(PUBLISHED.contain(EXECUTOR + ".scheduler.control.Scheduler")).isTrue();
        onlyControlNamesTheScheduler(EXECUTOR).check(PUBLISHED);
    }

    @Test
    void theSchedulerNamesNothingThatIsBuiltOnIt() {
        schedulerStandsAlone(EXECUTOR).check(PUBLISHED);
    }

    @Test
    void noClassesOfTheSchedulerFormACycle() {
        noCycleOfClasses(EXECUTOR).check(PUBLISHED);
    }

    @Test
    void eachRuleOfTheSchedulerCanFail() {
        JavaClasses tangled = new ClassFileImporter().importPackages(TANGLED);

        assertThatThrownBy(() -> layersPointOneWay(TANGLED).check(tangled)).hasMessageContaining("Ring.owner");
        assertThatThrownBy(() -> onlyControlNamesTheScheduler(TANGLED).check(tangled))
                .hasMessageContaining("Ring.owner");
        assertThatThrownBy(() -> schedulerStandsAlone(TANGLED).check(tangled)).hasMessageContaining("Scheduler.timer");
        assertThatThrownBy(() -> noCycleOfClasses(TANGLED).check(tangled))
                .hasMessageContainingAll("Cycle detected", "Scheduler$Part.ring");
    }

    private static ArchRule layersPointOneWay(String root) {
        return CompositeArchRule.of(IntStream.range(0, LAYERS.size() - 1)
                .mapToObj(index -> noClasses()
                        .that()
                        .resideInAPackage(layer(root, LAYERS.get(index)))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(LAYERS.stream()
                                .skip(index + 1L)
                                .map(higher -> layer(root, higher))
                                .toArray(String[]::new))
                        .allowEmptyShould(true))
                .toList());
    }

    private static ArchRule onlyControlNamesTheScheduler(String root) {
        return noClasses()
                .that()
                .resideInAPackage(root + ".scheduler..")
                .and()
                .resideOutsideOfPackage(layer(root, "control"))
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName(root + ".scheduler.control.Scheduler");
    }

    /** That leaves out futures, timers, parallel calls, hooks, monitoring, the API, and whatever joins them. */
    private static ArchRule schedulerStandsAlone(String root) {
        return noClasses()
                .that()
                .resideInAPackage(root + ".scheduler..")
                .should()
                .dependOnClassesThat(resideInAPackage(root + "..").and(resideOutsideOfPackage(root + ".scheduler..")));
    }

    private static ArchRule noCycleOfClasses(String root) {
        return slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return type.getName().startsWith(root + ".scheduler.")
                                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "top-level classes of the scheduler";
                    }
                })
                .should()
                .beFreeOfCycles();
    }

    private static String layer(String root, String name) {
        return root + ".scheduler." + name + "..";
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.ringpool.(**)").should().beFreeOfCycles().check(PUBLISHED);
    }

    @Test
    void nothingUsesTheInternalsOfTheJdk() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("sun..", "jdk.internal..")
                .check(PUBLISHED);
    }

    @Test
    void publicClassesAreFinal() {
        classes()
                .that()
                .resideInAnyPackage(API.toArray(String[]::new))
                .and()
                .arePublic()
                .and()
                .areNotInterfaces()
                .and()
                .areNotEnums()
                .should()
                .haveModifier(JavaModifier.FINAL)
                .check(PUBLISHED);
    }

    @Test
    void noPublicSignatureNamesAnInternalType() {
        List<JavaMember> members = PUBLISHED.stream()
                .filter(ArchitectureTest::isApi)
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC))
                .toList();

        assertThat(members).isNotEmpty();
        assertThat(members)
                .filteredOn(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getPackageName().startsWith("dev.ringpool") && !isApi(type)))
                .isEmpty();
    }

    private static boolean isApi(JavaClass type) {
        return API.contains(type.getPackageName()) && type.getModifiers().contains(JavaModifier.PUBLIC);
    }
}
