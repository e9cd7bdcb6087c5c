package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.workloads.BlockFile;
import dev.ringpool.bench.workloads.BlockFile.Fingerprint;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Compresses a whole file in blocks on a pool, and checks the output against a sequential run. */
final class WholeFileJob {
    private WholeFileJob() {}

    static void run(Path input, ExecutorService pool, int workers, PrintWriter out) throws InterruptedException {
        try (BlockFile file = new BlockFile(input)) {
            out.println("Compressing " + Text.oneLine(input.toString()) + " (" + size(file.size()) + ", "
                    + file.blocks() + " blocks)");
            long start = System.nanoTime();
            List<Fingerprint> sequential = new ArrayList<>();
            for (int block = 0; block < file.blocks(); block++) {
                sequential.add(BlockFile.compress(file.read(block)));
            }
            double sequentialNanos = (double) (System.nanoTime() - start);
            out.println("  on one thread: " + Text.time(sequentialNanos));

            List<Callable<Fingerprint>> tasks = IntStream.range(0, file.blocks())
                    .<Callable<Fingerprint>>mapToObj(block -> () -> BlockFile.compress(file.read(block)))
                    .toList();
            start = System.nanoTime();
            List<Future<Fingerprint>> parallel = pool.invokeAll(tasks);
            double parallelNanos = (double) (System.nanoTime() - start);
            out.printf(
                    Locale.ROOT,
                    "  on RingPool:   %s with %d workers, %.2fx%n",
                    Text.time(parallelNanos),
                    workers,
                    sequentialNanos / parallelNanos);

            BlockFile.check(sequential, parallel);
            out.println("  Every block matches the sequential run: "
                    + size(sequential.stream().mapToLong(Fingerprint::length).sum()) + " in all.");
            out.println();
        } catch (IOException | ExecutionException failure) {
            throw new BadInputException("--input " + input + " cannot be read: " + failure.getMessage() + ".", failure);
        }
    }

    private static String size(long bytes) {
        return Text.count((double) bytes) + (bytes < 1000 ? " bytes" : "B");
    }
}
