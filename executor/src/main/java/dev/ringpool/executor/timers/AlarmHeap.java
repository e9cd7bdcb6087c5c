package dev.ringpool.executor.timers;

import java.util.Arrays;
import java.util.List;

/**
 * Alarms, soonest first, in a binary heap. Each alarm knows its place, so a cancelled one is taken out without a
 * search. Not thread-safe. Each step allocates, and makes its deepest call, before it changes anything, so running out
 * of memory or stack leaves the order whole.
 */
@SuppressWarnings("NullAway") // Only slots from the size on are null.
final class AlarmHeap {
    private static final int FIRST_SLOTS = 16;

    private Alarm[] slots = new Alarm[FIRST_SLOTS];
    private int size;

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** The heap must not be empty. */
    Alarm first() {
        return slots[0];
    }

    boolean contains(Alarm alarm) {
        return alarm.place != Alarm.NOWHERE;
    }

    /** Adding an alarm again changes nothing. */
    void add(Alarm alarm) {
        if (contains(alarm)) {
            return;
        }
        if (size == slots.length) {
            slots = Arrays.copyOf(slots, 2 * size);
        }
        fill(size, alarm, size + 1);
        size++;
    }

    /** Does nothing if the alarm is not here. */
    void remove(Alarm alarm) {
        if (!contains(alarm)) {
            return;
        }
        shrinkIfSparse();
        int last = size - 1;
        if (alarm.place < last) {
            fill(alarm.place, slots[last], last);
        }
        slots[last] = null;
        size = last;
        alarm.place = Alarm.NOWHERE;
    }

    /** Returns a copy, in no order. */
    List<Alarm> toList() {
        return List.of(Arrays.copyOf(slots, size));
    }

    int slots() {
        return slots.length;
    }

    /** Moves a hole down or up, among the first {@code count} slots, until the alarm fits there. */
    private void fill(int hole, Alarm alarm, int count) {
        while (hole < count / 2) {
            int child = 2 * hole + 1;
            if (child + 1 < count && slots[child + 1].isBefore(slots[child])) {
                child++;
            }
            if (alarm.isBefore(slots[child])) {
                break;
            }
            slots[hole] = slots[child];
            slots[hole].place = hole;
            hole = child;
        }
        while (hole > 0 && alarm.isBefore(slots[(hole - 1) / 2])) {
            slots[hole] = slots[(hole - 1) / 2];
            slots[hole].place = hole;
            hole = (hole - 1) / 2;
        }
        slots[hole] = alarm;
        alarm.place = hole;
    }

    private void shrinkIfSparse() {
        if (slots.length > FIRST_SLOTS && size <= slots.length / 4) {
            try {
                slots = Arrays.copyOf(slots, slots.length / 2);
            } catch (OutOfMemoryError e) {
                // The large array stays, and the next removal tries again.
            }
        }
    }
}
