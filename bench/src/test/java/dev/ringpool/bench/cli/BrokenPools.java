package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;

/** Users' contenders that go wrong. */
public final class BrokenPools {
    private BrokenPools() {}

    /** Makes the folder into what {@code --jar} takes. The classes themselves are on the tests' class path. */
    static Path declare(Path folder, Class<?>... contenders) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.write(
                services.resolve(PoolContender.class.getName()),
                Arrays.stream(contenders).map(Class::getName).toList());
        return folder;
    }

    abstract static class Broken implements PoolContender {
        @Override
        public String description() {
            return "broken on purpose";
        }

        @Override
        public ExecutorService create(PoolSize size) throws InterruptedException {
            throw new IllegalStateException("no threads today");
        }
    }

    public static final class Throws extends Broken {
        static final String NAME = "<b>=\"it's\" $broken";

        @Override
        public String name() {
            return NAME;
        }
    }

    public static final class Impostor extends Broken {
        @Override
        public String name() {
            return "ringpool";
        }
    }

    public static final class Exits extends Broken {
        @Override
        public String name() {
            return "exits";
        }

        @Override
        public ExecutorService create(PoolSize size) throws InterruptedException {
            Runtime.getRuntime().halt(7);
            return super.create(size);
        }
    }

    public static final class Hangs extends Broken {
        @Override
        public String name() {
            return "hangs";
        }

        @Override
        public ExecutorService create(PoolSize size) throws InterruptedException {
            new CountDownLatch(1).await();
            return super.create(size);
        }
    }
}
