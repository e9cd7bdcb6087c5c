/** Concurrent ring queues, and the classic linked and locked designs. */
module dev.ringpool.queues {
    requires static org.jspecify;

    exports dev.ringpool.queues;
    exports dev.ringpool.queues.classic;
}
