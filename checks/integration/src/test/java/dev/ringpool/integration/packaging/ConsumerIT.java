package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.integration.docs.Example;
import dev.ringpool.integration.docs.Page;
import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * A user's Maven project, outside the checkout, that holds the README's example. It gets the built jars and their poms
 * from a scratch repository, and all else from the files that this build has already downloaded.
 */
class ConsumerIT {
    private static final String VERSION = Build.property("ringpool.version");

    @TempDir
    static Path project;

    private static Example example;
    private static String libraries;

    @BeforeAll
    @Timeout(180)
    static void buildTheProject() throws Exception {
        example = Page.read(Build.checkout().resolve("README.md")).examples().stream()
                .filter(Example::isProgram)
                .findFirst()
                .orElseThrow();
        install("ringpool-parent", ".pom", Build.checkout().resolve("pom.xml"));
        for (String module : new String[] {"queues", "executor"}) {
            install("ringpool-" + module, ".pom", Build.checkout().resolve(module + "/pom.xml"));
            install("ringpool-" + module, ".jar", Build.jar(module));
        }
        writeProject();
        runMaven();
        libraries = Files.readString(project.resolve("libraries.txt")).strip();
    }

    @Test
    void getsTheTwoJarsAndSlf4jAndNothingElse() {
        assertThat(Build.entriesOf(libraries))
                .allMatch(jar -> jar.startsWith(project))
                .map(jar -> jar.getFileName().toString().replaceFirst("-\\d.*", ""))
                .containsExactlyInAnyOrder("ringpool-executor", "ringpool-queues", "slf4j-api");
    }

    @Test
    void runsOnTheClassPath() throws Exception {
        example.verify(Command.run(project, Build.jdkTool("java"), "-cp", searchPath(), mainClass()));
    }

    @Test
    void runsOnTheModulePath() throws Exception {
        example.verify(Command.run(project, Build.jdkTool("java"), "-p", searchPath(), "-m", "app/" + mainClass()));
    }

    private static String searchPath() {
        return project.resolve("target/classes") + File.pathSeparator + libraries;
    }

    private static String mainClass() {
        return "app." + example.className();
    }

    private static void install(String artifact, String extension, Path file) throws IOException {
        Path folder = Files.createDirectories(project.resolve("repository/dev/ringpool/" + artifact + "/" + VERSION));
        Files.copy(file, folder.resolve(artifact + "-" + VERSION + extension));
    }

    private static void writeProject() throws IOException {
        Path template = Build.checkout().resolve("checks/integration/src/test/resources/consumer");
        Files.copy(template.resolve("pom.xml"), project.resolve("pom.xml"));
        Files.copy(template.resolve("settings.xml"), project.resolve("settings.xml"));
        Path sources = Files.createDirectories(project.resolve("src/main/java/app"));
        Files.writeString(sources.resolveSibling("module-info.java"), "module app { requires dev.ringpool.executor; }");
        // A module cannot hold the unnamed package.
        Files.writeString(sources.resolve(example.className() + ".java"), "package app;\n" + example.code());
    }

    private static void runMaven() throws IOException, InterruptedException {
        Path maven = Path.of(Build.property("maven.home"), "bin", OS.WINDOWS.isCurrentOs() ? "mvn.cmd" : "mvn");
        Map<String, String> environment = Map.of(
                "JAVA_HOME", System.getProperty("java.home"),
                "MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "MAVEN_ARGS", "",
                "MAVEN_BASEDIR", project.toString(),
                "DOWNLOADED",
                        Path.of(Build.property("maven.repository")).toUri().toString());
        Command.run(
                project,
                environment,
                maven.toString(),
                "--batch-mode",
                "--quiet",
                "--lax-checksums",
                "--settings=settings.xml",
                "--global-settings=settings.xml",
                "-Dmaven.repo.local=" + project.resolve("repository"),
                "-Dringpool.version=" + VERSION,
                "-Dcompiler-plugin.version=" + Build.property("compiler-plugin.version"),
                "-Ddependency-plugin.version=" + Build.property("dependency-plugin.version"),
                "org.apache.maven.plugins:maven-compiler-plugin:compile",
                "org.apache.maven.plugins:maven-dependency-plugin:build-classpath");
    }
}
