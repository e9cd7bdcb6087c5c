package dev.ringpool.bench.workloads.libraries.external;

import com.typesafe.config.ConfigFactory;
import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Props;
import scala.concurrent.ExecutionContext;

/** Pairs of actors that each keep one message going to and fro. The pool is the system's default dispatcher. */
public abstract class PingPong implements Trial {
    private static final int MESSAGES = 32_000;

    private final ActorSystem system;
    private final List<Pair> pairs = new ArrayList<>();

    /** A single pair, so that only one task exists at a time. */
    public static final class OnePair extends PingPong {
        public OnePair(ExecutorService pool) {
            super(pool, 1);
        }
    }

    /** Enough pairs to keep every worker busy. */
    public static final class ManyPairs extends PingPong {
        public ManyPairs(ExecutorService pool) {
            super(pool, 64);
        }
    }

    private record Pair(ActorRef first, ActorRef second) {}

    private record Ball(int hits, int goal, CompletableFuture<Integer> rally) {}

    private PingPong(ExecutorService pool, int pairCount) {
        system = ActorSystem.create(
                "bench",
                ConfigFactory.parseString("pekko.loglevel = WARNING").withFallback(ConfigFactory.load()),
                PingPong.class.getClassLoader(),
                ExecutionContext.fromExecutor(pool));
        Props player = Props.create(Player.class, Player::new);
        for (int pair = 0; pair < pairCount; pair++) {
            pairs.add(new Pair(system.actorOf(player), system.actorOf(player)));
        }
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        List<CompletableFuture<Integer>> rallies = new ArrayList<>();
        for (Pair pair : pairs) {
            CompletableFuture<Integer> rally = new CompletableFuture<>();
            rallies.add(rally);
            pair.first().tell(new Ball(1, MESSAGES / pairs.size(), rally), pair.second());
        }
        long hits = 0;
        for (CompletableFuture<Integer> rally : rallies) {
            hits += rally.get();
        }
        Checks.expect("number of messages", MESSAGES, hits);
        return MESSAGES;
    }

    @Override
    public void finish() throws InterruptedException, ExecutionException {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().get();
    }

    private static final class Player extends AbstractActor {
        @Override
        public Receive createReceive() {
            return receiveBuilder().match(Ball.class, this::hit).build();
        }

        private void hit(Ball ball) {
            if (ball.hits() == ball.goal()) {
                ball.rally().complete(ball.hits());
            } else {
                getSender().tell(new Ball(ball.hits() + 1, ball.goal(), ball.rally()), getSelf());
            }
        }
    }
}
