package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.integration.support.Build;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JarsIT {
    private static final int JAVA_17_CLASS_FILE = 61;

    @Test
    void onlyTheApiPackagesAreExported() {
        assertThat(descriptor("queues").exports())
                .map(ModuleDescriptor.Exports::toString)
                .containsExactlyInAnyOrder("dev.ringpool.queues", "dev.ringpool.queues.classic");
        assertThat(descriptor("executor").exports())
                .filteredOn(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .containsExactly("dev.ringpool.executor");
    }

    @ParameterizedTest
    @ValueSource(strings = {"queues", "executor"})
    void everyClassLoadsOnJava17(String module) throws IOException {
        try (ZipFile jar = new ZipFile(Build.jar(module).toFile())) {
            assertThat(Collections.list(jar.entries()))
                    .filteredOn(entry -> entry.getName().endsWith(".class"))
                    .isNotEmpty()
                    .allSatisfy(entry -> assertThat(majorVersion(jar, entry)).isEqualTo(JAVA_17_CLASS_FILE));
        }
    }

    @ParameterizedTest
    @CsvSource({"queues, MpmcRingQueue", "executor, RingPool"})
    @DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "-Dquick builds neither jar.")
    void sourcesAndJavadocOfTheExportedPackagesComeWithIt(String module, String type) throws IOException {
        assertThat(namesIn(module, "-sources")).contains("dev/ringpool/" + module + "/" + type + ".java");
        List<String> pages = namesIn(module, "-javadoc");
        assertThat(pages).anyMatch(name -> name.endsWith("/" + type + ".html"));
        assertThat(pages)
                .filteredOn(name -> name.endsWith("/package-summary.html"))
                .map(name -> name.replaceAll("^dev\\.[^/]*/|/[^/]*$", "").replace('/', '.'))
                .containsExactlyInAnyOrderElementsOf(descriptor(module).exports().stream()
                        .filter(export -> !export.isQualified())
                        .map(ModuleDescriptor.Exports::source)
                        .toList());
    }

    private static ModuleDescriptor descriptor(String module) {
        return ModuleFinder.of(Build.jar(module))
                .find("dev.ringpool." + module)
                .orElseThrow()
                .descriptor();
    }

    private static int majorVersion(ZipFile jar, ZipEntry classFile) throws IOException {
        try (DataInputStream in = new DataInputStream(jar.getInputStream(classFile))) {
            // The magic number and the minor version come first.
            return (int) (in.readLong() & 0xFFFF);
        }
    }

    private static List<String> namesIn(String module, String classifier) throws IOException {
        Path main = Build.jar(module);
        Path attached = main.resolveSibling(main.getFileName().toString().replace(".jar", classifier + ".jar"));
        try (ZipFile jar = new ZipFile(attached.toFile())) {
            return jar.stream().map(ZipEntry::getName).toList();
        }
    }
}
