package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The padding relies on how the JVM orders fields, so this asks the JVM. */
class RingLayoutTest {
    private static final long TWO_CACHE_LINES = 128;

    @ParameterizedTest
    @ValueSource(classes = {MpmcRingQueue.class, SpmcRingQueue.class, SpscRingQueue.class})
    void consumersAndProducersWriteFarFromEachOtherAndFromAllElse(Class<?> ring) throws Exception {
        Map<String, Long> offsets = offsetsOf(ring);
        long last = offsets.values().stream().max(Long::compare).orElseThrow();
        for (String consumers : new String[] {"read", "readLimit"}) {
            assertThat(offsets.get(consumers)).isGreaterThanOrEqualTo(TWO_CACHE_LINES);
            for (String producers : new String[] {"write", "writeLimit", "commit"}) {
                assertThat(offsets.get(producers) - offsets.get(consumers)).isGreaterThanOrEqualTo(TWO_CACHE_LINES);
                assertThat(last - offsets.get(producers)).isGreaterThanOrEqualTo(TWO_CACHE_LINES);
                for (String constant : new String[] {"slots", "capacity"}) {
                    assertThat(Math.abs(offsets.get(constant) - offsets.get(consumers)))
                            .isGreaterThanOrEqualTo(TWO_CACHE_LINES);
                    assertThat(Math.abs(offsets.get(constant) - offsets.get(producers)))
                            .isGreaterThanOrEqualTo(TWO_CACHE_LINES);
                }
            }
        }
    }

    private static Map<String, Long> offsetsOf(Class<?> ring) throws ReflectiveOperationException {
        Class<?> unsafe = Class.forName("sun.misc.Unsafe");
        Field instance = unsafe.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Map<String, Long> offsets = new HashMap<>();
        for (Class<?> type = ring; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    Object offset =
                            unsafe.getMethod("objectFieldOffset", Field.class).invoke(instance.get(null), field);
                    offsets.put(field.getName(), (Long) offset);
                }
            }
        }
        return offsets;
    }
}
