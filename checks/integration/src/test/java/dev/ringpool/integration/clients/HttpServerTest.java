package dev.ringpool.integration.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HttpServerTest {
    private static final int CLIENTS = 16;
    private static final int REQUESTS = 800;

    /** Far less room than there are clients, so that the server's dispatcher has to wait for it. */
    @AutoClose("shutdownNow")
    private final RingPool pool = RingPool.builder()
            .name("http")
            .workers(2)
            .queueCapacity(2)
            .whenFull(WhenFull.BLOCK)
            .build();

    @AutoClose("shutdownNow")
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);

    @Test
    void aSmallBlockingPoolAnswersEveryRequest() throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), CLIENTS * 4);
        server.setExecutor(pool);
        server.createContext("/", HttpServerTest::echo);
        server.start();
        try {
            List<Future<String>> responses = clients.invokeAll(IntStream.range(0, REQUESTS)
                    .<Callable<String>>mapToObj(i -> () -> get(server.getAddress(), "/" + i))
                    .toList());

            for (int i = 0; i < REQUESTS; i++) {
                assertThat(responses.get(i).get()).startsWith("HTTP/1.1 200").contains("/" + i + " on http-worker-");
            }
        } finally {
            server.stop(0);
        }
        pool.shutdown();
        assertThat(pool.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    }

    private static void echo(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body =
                    (exchange.getRequestURI() + " on " + Thread.currentThread().getName()).getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    /** A bare socket, because an HTTP client would retry a dropped request and so hide it. */
    private static String get(InetSocketAddress server, String path) throws IOException {
        try (Socket socket = new Socket(server.getAddress(), server.getPort())) {
            socket.setSoTimeout(30_000);
            String request = "GET " + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
