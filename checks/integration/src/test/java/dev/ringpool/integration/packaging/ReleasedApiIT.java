package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.integration.support.Build;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.CtNewMethod;
import javassist.Modifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The released jars are checked in, so the comparison needs neither the history nor a repository that has them. */
class ReleasedApiIT {
    private static final Path RELEASED = Build.checkout().resolve("checks/integration/src/test/resources/released");

    @Test
    void theBuiltJarsKeepTheReleasedApi() throws IOException {
        assertThat(ApiComparison.breaks(releasedJars(), List.of(Build.jar("queues"), Build.jar("executor"))))
                .as("changes that break programs written against the release")
                .isEmpty();
    }

    @Test
    void findsBreaksInEachApiPackageAndNoneElsewhere(@TempDir Path folder) throws Exception {
        ClassPool classes = new ClassPool(true);
        List<Path> damaged = new ArrayList<>();
        for (Path jar : releasedJars()) {
            classes.insertClassPath(jar.toString());
            damaged.add(Files.copy(jar, folder.resolve(jar.getFileName())));
        }
        CtClass pool = classes.get("dev.ringpool.executor.RingPool");
        pool.removeMethod(pool.getDeclaredMethod("pause"));
        pool.getDeclaredMethod("resume").setExceptionTypes(new CtClass[] {classes.get("java.io.IOException")});
        pool.removeConstructor(pool.getDeclaredConstructors()[0]); // package-private
        CtClass decorator = classes.get("dev.ringpool.executor.TaskDecorator");
        decorator.addMethod(CtNewMethod.make("public abstract int order();", decorator));
        CtClass bean = classes.get("dev.ringpool.executor.RingPoolMXBean");
        bean.addMethod(CtNewMethod.make("public abstract int getNewAttribute();", bean));
        bean.removeMethod(bean.getDeclaredMethod("getState"));
        CtClass internal = classes.get("dev.ringpool.executor.timers.Timers");
        internal.removeMethod(internal.getDeclaredMethod("stop"));
        CtClass wait = classes.get("dev.ringpool.queues.CommitWait");
        wait.removeField(wait.getDeclaredField("SPIN"));
        CtClass metrics = classes.get("dev.ringpool.executor.RingPoolMetrics");
        metrics.removeConstructor(metrics.getDeclaredConstructor(new CtClass[] {pool}));
        CtClass classic = classes.get("dev.ringpool.queues.classic.ConditionQueue");
        classic.setModifiers(Modifier.setPackage(classic.getModifiers()));
        overwrite(damaged, pool, decorator, bean, internal, wait, metrics, classic);

        assertThat(ApiComparison.breaks(releasedJars(), damaged))
                .containsOnly(
                        pool.getName() + ".pause: METHOD_REMOVED",
                        pool.getName() + ".resume: METHOD_NOW_THROWS_CHECKED_EXCEPTION",
                        decorator.getName() + ".order: METHOD_ADDED_TO_INTERFACE",
                        bean.getName() + ".getState: METHOD_REMOVED",
                        wait.getName() + ".SPIN: FIELD_REMOVED",
                        metrics.getName() + ".new: CONSTRUCTOR_REMOVED",
                        classic.getName() + ": CLASS_LESS_ACCESSIBLE",
                        classic.getName() + ": CLASS_NO_LONGER_PUBLIC");
    }

    private static List<Path> releasedJars() throws IOException {
        try (Stream<Path> jars = Files.list(RELEASED)) {
            return jars.sorted().toList();
        }
    }

    private static void overwrite(List<Path> jars, CtClass... types) throws Exception {
        for (Path jar : jars) {
            try (FileSystem contents = FileSystems.newFileSystem(jar)) {
                for (CtClass type : types) {
                    Path entry = contents.getPath(type.getName().replace('.', '/') + ".class");
                    if (Files.exists(entry)) {
                        Files.write(entry, type.toBytecode());
                    }
                }
            }
        }
    }
}
