package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.run.MachineProbe;
import dev.ringpool.bench.workloads.BlockFile;
import dev.ringpool.bench.workloads.BlockFile.Fingerprint;
import dev.ringpool.executor.RingPool;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Streams a whole file through {@code mapInOrder} to compress it, and checks the output against a sequential run. It has
 * a JVM of its own, whose small heap shows that memory does not grow with the file.
 */
final class WholeFileJob {
    private static final String HEAP = "-Xmx32m";
    private static final int BLOCKS_PER_WORKER = 8;

    /** So many blocks, and what they become, fill about a third of the heap. */
    private static final int WIDEST_WINDOW = 32;

    private static final int UNREADABLE = 2;

    private WholeFileJob() {}

    /** Runs the job in a new JVM, and passes its output on. */
    static void run(Path input, PrintWriter out) throws InterruptedException {
        ProcessBuilder jvm = new ProcessBuilder(
                MachineProbe.launcher(Path.of(System.getProperty("java.home"))).toString(),
                HEAP,
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                WholeFileJob.class.getName(),
                input.toString());
        try {
            Process job = jvm.redirectErrorStream(true).start();
            try (BufferedReader lines = job.inputReader(StandardCharsets.UTF_8)) {
                lines.lines().forEach(out::println);
                int exitCode = job.waitFor();
                if (exitCode == UNREADABLE) {
                    throw new BadInputException("--input " + input + " cannot be read to its end.");
                } else if (exitCode != 0) {
                    throw new IllegalStateException("compressing the file failed with exit code " + exitCode);
                }
            } finally {
                job.destroyForcibly();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The new JVM's entry point. Its one argument is the file. */
    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        Path input = Path.of(arguments[0]);
        try (BlockFile file = new BlockFile(input);
                RingPool pool = RingPool.create()) {
            out.println("Compressing " + Text.oneLine(input.toString()) + " (" + size(file.size()) + ", "
                    + file.blocks() + " blocks) in a heap of "
                    + size(Runtime.getRuntime().maxMemory()));
            compare(file, pool, out);
        } catch (IOException | UncheckedIOException failure) {
            out.println("  " + Text.oneLine(failure.toString()));
            System.exit(UNREADABLE);
        }
    }

    private static void compare(BlockFile file, RingPool pool, PrintWriter out) {
        long start = System.nanoTime();
        Fingerprint sequential = fingerprint(file.stream().map(BlockFile::deflate));
        double sequentialNanos = (double) (System.nanoTime() - start);
        out.println("  on one thread: " + Text.time(sequentialNanos));

        int window = Math.min(WIDEST_WINDOW, BLOCKS_PER_WORKER * pool.workers());
        start = System.nanoTime();
        Fingerprint parallel = fingerprint(pool.mapInOrder(file.stream(), window, BlockFile::deflate));
        double parallelNanos = (double) (System.nanoTime() - start);
        out.printf(
                Locale.ROOT,
                "  by mapInOrder: %s with %d workers and a window of %d, %.2fx%n",
                Text.time(parallelNanos),
                pool.workers(),
                window,
                sequentialNanos / parallelNanos);

        if (!parallel.equals(sequential)) {
            throw new IllegalStateException("the output is " + parallel + ", but should be " + sequential);
        }
        out.println("  Every block matches the sequential run: " + size(parallel.length()) + " in all.");
        out.println();
    }

    /** Takes the blocks as a file would, one after another, so their order counts. */
    private static Fingerprint fingerprint(Stream<byte[]> blocks) {
        CRC32C checksum = new CRC32C();
        long length = 0;
        for (byte[] block : (Iterable<byte[]>) blocks::iterator) {
            checksum.update(block);
            length += block.length;
        }
        return new Fingerprint(length, checksum.getValue());
    }

    private static String size(long bytes) {
        return Text.count((double) bytes) + (bytes < 1000 ? " bytes" : "B");
    }
}
