package dev.ringpool.integration.packaging;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> API =
            List.of("dev.ringpool.queues", "dev.ringpool.queues.classic", "dev.ringpool.executor");

    private static final JavaClasses PUBLISHED = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.ringpool.queues", "dev.ringpool.executor");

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
