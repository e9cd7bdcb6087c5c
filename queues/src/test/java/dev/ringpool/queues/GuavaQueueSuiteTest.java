package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Lists;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.testers.CollectionClearTester;
import com.google.common.collect.testing.testers.QueuePollTester;
import com.google.common.collect.testing.testers.QueueRemoveTester;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Guava's queue suites on every structure. No structure claims these features: null elements (null means empty),
 * serialization (a queue is a channel between live threads) and failing fast (iterators are weakly consistent).
 */
class GuavaQueueSuiteTest {
    /** Guava files these under "supports remove", though they take from the head only. */
    private static final Set<Class<?>> HEAD_REMOVAL =
            Set.of(QueuePollTester.class, QueueRemoveTester.class, CollectionClearTester.class);

    @TestFactory
    Stream<DynamicTest> meetsTheCollectionAndQueueContracts() {
        // One test per structure: reporting thousands of cases one by one takes far longer than running them.
        return Arrays.stream(QueueKind.values())
                .map(kind -> dynamicTest(kind.name(), () -> {
                    List<TestCase> cases = casesFor(kind).toList();
                    assertThat(cases).hasSizeGreaterThan(150);
                    assertAll(cases.stream().map(test -> test::runBare));
                }));
    }

    private static Stream<TestCase> casesFor(QueueKind kind) {
        Stream<TestCase> all = cases(suite(kind, CollectionFeature.GENERAL_PURPOSE));
        if (kind.removesFromMiddle()) {
            return all;
        }
        return Stream.concat(
                all.filter(test -> HEAD_REMOVAL.contains(test.getClass())),
                cases(suite(kind, CollectionFeature.SUPPORTS_ADD))
                        .filter(test -> !HEAD_REMOVAL.contains(test.getClass())));
    }

    private static TestSuite suite(QueueKind kind, Feature<?> changes) {
        TestStringQueueGenerator generator = new TestStringQueueGenerator() {
            @Override
            protected Queue<String> create(String[] elements) {
                // The counters start so that the elements straddle both the array's end and 2^32.
                Queue<String> queue = kind.create(13, (1L << 32) - 2);
                List<String> inOrder = Arrays.asList(elements);
                queue.addAll(kind.isStack() ? Lists.reverse(inOrder) : inOrder);
                return queue;
            }
        };
        return QueueTestSuiteBuilder.using(generator)
                .named(kind.name())
                .withFeatures(
                        changes,
                        CollectionFeature.KNOWN_ORDER,
                        CollectionFeature.ALLOWS_NULL_QUERIES,
                        CollectionSize.ANY)
                .createTestSuite();
    }

    private static Stream<TestCase> cases(junit.framework.Test test) {
        return test instanceof TestSuite suite
                ? Collections.list(suite.tests()).stream().flatMap(GuavaQueueSuiteTest::cases)
                : Stream.of((TestCase) test);
    }
}
