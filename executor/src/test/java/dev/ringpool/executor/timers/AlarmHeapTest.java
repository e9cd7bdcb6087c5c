package dev.ringpool.executor.timers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlarmHeapTest {
    private final AlarmHeap heap = new AlarmHeap();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void agreesWithASortedSet(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        TreeSet<Alarm> model =
                new TreeSet<>(Comparator.comparingLong(Alarm::due).thenComparingLong(Alarm::sequence));
        List<Alarm> alarms = new ArrayList<>();
        for (int sequence = 0; sequence < 300; sequence++) {
            alarms.add(new Alarm(random.nextLong(40), sequence, () -> {}));
        }

        for (int step = 0; step < 10_000; step++) {
            Alarm alarm = alarms.get(random.nextInt(alarms.size()));
            boolean filling = step / 1_000 % 2 == 0;
            if (random.nextInt(10) < (filling ? 8 : 1)) {
                heap.add(alarm);
                model.add(alarm);
            } else {
                Alarm leaving = model.isEmpty() || random.nextBoolean() ? alarm : model.first();
                heap.remove(leaving);
                model.remove(leaving);
            }
            assertThat(heap.contains(alarm)).isEqualTo(model.contains(alarm));
            assertThat(heap.isEmpty() ? null : heap.first()).isSameAs(model.isEmpty() ? null : model.first());
            assertThat(heap.size()).isEqualTo(model.size());
        }
    }

    @Test
    void givesItsMemoryBackAsItEmpties() {
        int slotsAtFirst = heap.slots();
        for (int sequence = 0; sequence < 10_000; sequence++) {
            heap.add(new Alarm(sequence, sequence, () -> {}));
        }

        heap.toList().forEach(heap::remove);

        assertThat(heap.slots()).isEqualTo(slotsAtFirst);
    }
}
