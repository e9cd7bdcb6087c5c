package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The flag that names the file to compress. */
final class InputOption {
    /** A large real file that every JDK has. */
    static final Path DEFAULT = Path.of(System.getProperty("java.home"), "lib", "modules");

    @Option(
            names = "--input",
            paramLabel = "FILE",
            description = "The file to compress (default: the running JDK's lib/modules).")
    private Path input = DEFAULT;

    Path checked() {
        if (!Files.exists(input)) {
            throw refused("does not exist");
        }
        if (!Files.isRegularFile(input) || !Files.isReadable(input)) {
            throw refused("is not a readable file");
        }
        if (input.toFile().length() == 0) {
            throw refused("is empty");
        }
        return input;
    }

    private BadInputException refused(String reason) {
        return new BadInputException("--input " + input + " " + reason + ". Name a file with some data in it.");
    }
}
