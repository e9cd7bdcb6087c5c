package dev.ringpool.queues;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** An element whose field is neither final nor volatile, so only the queue's ordering makes its value visible. */
final class Parcel {
    private int content;

    Parcel(int content) {
        this.content = content;
    }

    /** Returns the content, or -1 for no parcel. A parcel that was published too early shows 0. */
    static int open(@Nullable Parcel parcel) {
        return parcel == null ? -1 : parcel.content;
    }

    /** Drains one parcel and opens it. A slot that was published before it was filled shows 0. */
    static int drainOne(Ring<Parcel> ring) {
        Parcel[] target = new Parcel[1];
        return ring.drainTo(target, 0, 1) == 0 ? -1 : Math.max(0, open(target[0]));
    }

    static <Q extends Queue<Parcel>> Q filled(Q queue, int... contents) {
        for (int content : contents) {
            queue.add(new Parcel(content));
        }
        return queue;
    }
}
