/** The two suites, pools and queues: which contenders and workloads exist, and which go together. */
@NullMarked
package dev.ringpool.bench.suites;

import org.jspecify.annotations.NullMarked;
