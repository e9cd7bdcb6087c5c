package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.workloads.BlockFile.Fingerprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Compresses blocks of a real file, and checks each round against a sequential run. */
final class Deflate implements PoolWorkload {
    /** A round takes blocks from all over the file, this many for each worker, to last some tens of milliseconds. */
    private static final int BLOCKS_PER_WORKER = 24;

    private static final int MOST_BLOCKS = 1024;

    @Override
    public String name() {
        return "deflate";
    }

    @Override
    public String description() {
        return "compress blocks of a real file (--input); output checked against a sequential run";
    }

    @Override
    public String counts() {
        return "blocks";
    }

    @Override
    public int backlog() {
        return MOST_BLOCKS;
    }

    @Override
    public boolean runsSequentially() {
        return true;
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) throws IOException {
        List<byte[]> blocks = new ArrayList<>();
        try (BlockFile file = new BlockFile(settings.input())) {
            int wanted = BLOCKS_PER_WORKER * Runtime.getRuntime().availableProcessors();
            int count = Math.min(file.blocks(), Math.min(MOST_BLOCKS, wanted));
            for (long index = 0; index < count; index++) {
                blocks.add(file.read((int) (index * file.blocks() / count)));
            }
        }
        List<Fingerprint> sequential = blocks.stream().map(BlockFile::compress).toList();
        return () -> {
            List<Future<Fingerprint>> results = new ArrayList<>();
            for (byte[] block : blocks) {
                results.add(pool.submit(() -> BlockFile.compress(block)));
            }
            BlockFile.check(sequential, results);
            return blocks.size();
        };
    }
}
