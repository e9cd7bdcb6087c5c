package dev.ringpool.integration.docs;

import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs the whole programs of the docs straight from their pages. */
class ProgramsIT {
    static Stream<Example> programs() throws IOException {
        return Page.all().stream().flatMap(page -> page.examples().stream()).filter(Example::isProgram);
    }

    @ParameterizedTest
    @MethodSource("programs")
    void printsWhatItsCommentsSay(Example program, @TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("Program.java"), program.code());

        program.verify(Command.run(folder, Build.jdkTool("java"), "-cp", Build.runtimePath(), "Program.java"));
    }
}
