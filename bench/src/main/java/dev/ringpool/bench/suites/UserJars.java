package dev.ringpool.bench.suites;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolWorkload;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;

/** Finds the contenders and workloads that users' jars declare in {@code META-INF/services}. */
record UserJars(List<PoolContender> contenders, List<PoolWorkload> workloads) {
    static UserJars load(List<Path> jars) {
        if (jars.isEmpty()) {
            return new UserJars(List.of(), List.of());
        }
        // The loader stays open, because classes load from it for as long as the process lives.
        ClassLoader loader = new URLClassLoader(
                jars.stream().map(UserJars::address).toArray(URL[]::new), UserJars.class.getClassLoader());
        UserJars found = new UserJars(services(PoolContender.class, loader), services(PoolWorkload.class, loader));
        if (found.contenders.isEmpty() && found.workloads.isEmpty()) {
            throw new BadInputException(
                    "No contender or workload is declared in " + jars + ". Name your class in META-INF/services/"
                            + PoolContender.class.getName() + " or " + PoolWorkload.class.getName() + ".");
        }
        return found;
    }

    private static URL address(Path jar) {
        try {
            if (!Files.isDirectory(jar)) {
                new JarFile(jar.toFile()).close();
            }
            return jar.toUri().toURL();
        } catch (IOException failure) {
            String reason = Files.exists(jar) ? "is not a readable jar" : "does not exist";
            throw new BadInputException(
                    "--jar " + jar + " " + reason + ". Name a jar or a folder of classes.", failure);
        }
    }

    private static <T> List<T> services(Class<T> type, ClassLoader loader) {
        try {
            return ServiceLoader.load(type, loader).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
        } catch (ServiceConfigurationError | LinkageError failure) {
            String cause = failure.getCause() == null ? "" : " (" + failure.getCause() + ")";
            throw new BadInputException(
                    "A class in --jar cannot be loaded: " + failure.getMessage() + cause
                            + ". It must be public, have a public constructor without arguments, and have its libraries in --jar too.",
                    failure);
        }
    }
}
