package dev.ringpool.bench.workloads.libraries.external;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** Async clients that each make their next call when the last has ended. Server and channel share the pool. */
public final class GrpcCalls implements Trial {
    private static final int CLIENTS = 32;
    private static final int CALLS_EACH = 100;
    private static final String SERVICE = "bench.Counter";
    private static final MethodDescriptor<Integer, Integer> INCREMENT = MethodDescriptor.newBuilder(
                    new IntMarshaller(), new IntMarshaller())
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName(MethodDescriptor.generateFullMethodName(SERVICE, "Increment"))
            .build();

    private final Server server;
    private final ManagedChannel channel;

    public GrpcCalls(ExecutorService pool) throws IOException {
        String name = InProcessServerBuilder.generateName();
        server = InProcessServerBuilder.forName(name)
                .executor(pool)
                .addService(ServerServiceDefinition.builder(SERVICE)
                        .addMethod(INCREMENT, ServerCalls.asyncUnaryCall((request, reply) -> {
                            reply.onNext(request + 1);
                            reply.onCompleted();
                        }))
                        .build())
                .build()
                .start();
        channel = InProcessChannelBuilder.forName(name).executor(pool).build();
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        List<Client> clients = Stream.generate(Client::new).limit(CLIENTS).toList();
        clients.forEach(Client::call);
        for (Client client : clients) {
            Checks.expect("last reply", CALLS_EACH, client.lastReply.get());
        }
        return (long) CLIENTS * CALLS_EACH;
    }

    @Override
    public void finish() throws InterruptedException {
        channel.shutdown();
        server.shutdown().awaitTermination();
    }

    /** Sends each reply back as its next request. gRPC orders the callbacks, so the fields need no lock. */
    private final class Client implements StreamObserver<Integer> {
        private final CompletableFuture<Integer> lastReply = new CompletableFuture<>();
        private int calls;
        private int reply;

        void call() {
            calls++;
            ClientCalls.asyncUnaryCall(channel.newCall(INCREMENT, CallOptions.DEFAULT), reply, this);
        }

        @Override
        public void onNext(Integer value) {
            reply = value;
        }

        @Override
        public void onError(Throwable failure) {
            lastReply.completeExceptionally(failure);
        }

        @Override
        public void onCompleted() {
            if (calls < CALLS_EACH) {
                call();
            } else {
                lastReply.complete(reply);
            }
        }
    }

    /** Stands in for generated message classes. */
    private static final class IntMarshaller implements MethodDescriptor.Marshaller<Integer> {
        @Override
        public InputStream stream(Integer value) {
            return new ByteArrayInputStream(
                    ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
        }

        @Override
        public Integer parse(InputStream bytes) {
            try {
                return new DataInputStream(bytes).readInt();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
