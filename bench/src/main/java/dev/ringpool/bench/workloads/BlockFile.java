package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Checks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.zip.CRC32C;
import java.util.zip.Deflater;

/** A file read and compressed in independent blocks, as a parallel gzip does it. */
public final class BlockFile implements AutoCloseable {
    /** Large enough to compress well, and a millisecond or two of work. */
    static final int BLOCK_BYTES = 128 * 1024;

    private final FileChannel channel;
    private final long size;

    /**
     * What a block became. Equal fingerprints stand for equal output, so no output has to stay in memory.
     *
     * @param length the number of compressed bytes
     * @param checksum their CRC-32C
     */
    public record Fingerprint(int length, long checksum) {}

    /** Opens the file for reading. */
    public BlockFile(Path path) throws IOException {
        channel = FileChannel.open(path);
        size = channel.size();
    }

    /** The file's length in bytes. */
    public long size() {
        return size;
    }

    /** The number of blocks. The last may be short. */
    public int blocks() {
        return Math.toIntExact((size + BLOCK_BYTES - 1) / BLOCK_BYTES);
    }

    /** Reads one block. Any thread may call this. */
    public byte[] read(int block) throws IOException {
        long start = (long) block * BLOCK_BYTES;
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(BLOCK_BYTES, size - start));
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, start + buffer.position()) < 0) {
                throw new IOException("the file shrank while it was being read");
            }
        }
        return buffer.array();
    }

    /** Compresses one block. */
    public static Fingerprint compress(byte[] block) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            deflater.setInput(block);
            deflater.finish();
            byte[] output = new byte[BLOCK_BYTES / 8];
            CRC32C checksum = new CRC32C();
            while (!deflater.finished()) {
                checksum.update(output, 0, deflater.deflate(output));
            }
            return new Fingerprint((int) deflater.getBytesWritten(), checksum.getValue());
        } finally {
            deflater.end();
        }
    }

    /** Fails unless the pool's output is the sequential run's, block for block. */
    public static void check(List<Fingerprint> sequential, List<Future<Fingerprint>> parallel)
            throws InterruptedException, ExecutionException {
        Checks.expect("number of blocks", sequential.size(), parallel.size());
        for (int block = 0; block < sequential.size(); block++) {
            if (!sequential.get(block).equals(parallel.get(block).get())) {
                throw new IllegalStateException("block " + block + " differs from the sequential run");
            }
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
