package dev.ringpool.integration.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.integration.support.Build;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every Java block of the docs that is not a whole program quotes a test, so the build compiles and runs it. */
class ExcerptsTest {
    private final SourceFile sample = new SourceFile("""
            import a.A;
            import b.B;
            void test() {
                open(1,
                        2);
                check();
                // off();
                close();
            }
            """);

    @Test
    void everyExcerptStandsInATest() throws IOException {
        List<SourceFile> sources = testSources();
        List<Example> excerpts = Page.all().stream()
                .flatMap(page -> page.examples().stream())
                .filter(example -> !example.isProgram())
                .toList();

        assertThat(excerpts).isNotEmpty();
        assertThat(excerpts)
                .filteredOn(excerpt -> sources.stream().noneMatch(source -> source.contains(excerpt.code())))
                .as("Java blocks that no file under */src/test contains (see CONTRIBUTING.md)")
                .isEmpty();
    }

    @Test
    void anExcerptMayBeWrappedDifferentlyAndSkipLines() {
        assertThat(sample.contains("open(1, 2);\ncheck();")).isTrue();
        assertThat(sample.contains("import b.B;\n\nopen(1, 2);\n// ...\nclose();\n"))
                .isTrue();
    }

    @Test
    void anExcerptThatHasDriftedIsNotFound() {
        assertThat(List.of(
                        "open(1, 3);",
                        "open(1, 2);\nclose();",
                        "close();\n// ...\ncheck();",
                        "import c.C;\ncheck();",
                        "off();"))
                .noneMatch(sample::contains);
    }

    private static List<SourceFile> testSources() throws IOException {
        List<SourceFile> sources = new ArrayList<>();
        try (Stream<Path> modules = Files.walk(Build.checkout(), 2)) {
            for (Path tests : modules.map(module -> module.resolve("src/test"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(tests)) {
                    for (Path file : files.filter(path -> path.toString().endsWith(".java"))
                            .toList()) {
                        sources.add(new SourceFile(Files.readString(file)));
                    }
                }
            }
        }
        return sources;
    }
}
