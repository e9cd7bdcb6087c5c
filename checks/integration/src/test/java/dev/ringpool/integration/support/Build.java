package dev.ringpool.integration.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the Maven build tells the tests about itself. */
public final class Build {
    private Build() {}

    public static String property(String name) {
        String value = System.getProperty(name);
        if (value == null) {
            throw new IllegalStateException("The property " + name + " is not set. Run this test with mvn verify.");
        }
        return value;
    }

    public static Path checkout() {
        return Path.of(System.getProperty("checkout", "../..")).toAbsolutePath().normalize();
    }

    /** Returns the built jar of a module, which is named by its folder. */
    public static Path jar(String module) {
        return checkout().resolve(module + "/target/ringpool-" + module + "-" + property("ringpool.version") + ".jar");
    }

    /** Returns the executor's jar and those it needs: nothing optional, and no test library. */
    public static String runtimePath() throws IOException {
        return Files.readString(Path.of(property("runtime.classpath.file"))).strip();
    }

    public static String testClasses() {
        return checkout().resolve("checks/integration/target/test-classes").toString();
    }

    public static List<Path> entriesOf(String searchPath) {
        return Stream.of(searchPath.split(File.pathSeparator)).map(Path::of).toList();
    }

    /** Returns a tool of the JDK that runs the tests. */
    public static String jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }
}
