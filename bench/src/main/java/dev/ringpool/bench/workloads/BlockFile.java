package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Checks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    public record Fingerprint(long length, long checksum) {}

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

    /** The blocks in order, each read when it is asked for. */
    public Stream<byte[]> stream() {
        return IntStream.range(0, blocks()).mapToObj(block -> {
            try {
                return read(block);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    /** Compresses one block, and returns the output. */
    public static byte[] deflate(byte[] block) {
        ByteArrayOutputStream output = new ByteArrayOutputStream(block.length / 2);
        deflate(block, (bytes, length) -> output.write(bytes, 0, length));
        return output.toByteArray();
    }

    /** Compresses one block, and keeps only the output's fingerprint. */
    public static Fingerprint compress(byte[] block) {
        CRC32C checksum = new CRC32C();
        long total = deflate(block, (bytes, length) -> checksum.update(bytes, 0, length));
        return new Fingerprint(total, checksum.getValue());
    }

    private static long deflate(byte[] block, ObjIntConsumer<byte[]> sink) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            deflater.setInput(block);
            deflater.finish();
            byte[] output = new byte[BLOCK_BYTES / 8];
            while (!deflater.finished()) {
                sink.accept(output, deflater.deflate(output));
            }
            return deflater.getBytesWritten();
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
