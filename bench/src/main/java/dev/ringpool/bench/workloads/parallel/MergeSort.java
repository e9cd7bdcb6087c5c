package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.executor.RingPool;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;

/**
 * Sorts both halves of a range into one array, and merges them into the other. The answer is the length of the output
 * that agrees with {@link Arrays#sort(int[])}.
 */
final class MergeSort implements Problem {
    private static final int LENGTH = 500_000;

    /** Any merge sort, on one thread too, leaves ranges this short to insertion sort. */
    private static final int SHORT_RANGE = 32;

    private final int[] input = new SplittableRandom(1).ints(LENGTH).toArray();
    private final int[] expected = Arrays.stream(input).sorted().toArray();
    private final int[] output = new int[LENGTH];
    private final int[] spare = new int[LENGTH];

    @Override
    public long size() {
        return LENGTH;
    }

    @Override
    public long sequentially() {
        return checked(() -> sort(spare, output, 0, LENGTH));
    }

    @Override
    public long on(RingPool pool, int cutoff) {
        return checked(() -> sort(pool, cutoff, spare, output, 0, LENGTH));
    }

    @Override
    public long on(ForkJoinPool pool, int cutoff) {
        return checked(() -> pool.invoke(new Task(cutoff, spare, output, 0, LENGTH)));
    }

    private long checked(Runnable sort) {
        System.arraycopy(input, 0, output, 0, LENGTH);
        System.arraycopy(input, 0, spare, 0, LENGTH);
        sort.run();
        int firstWrong = Arrays.mismatch(expected, output);
        return firstWrong < 0 ? LENGTH : firstWrong;
    }

    private static void sort(int[] source, int[] target, int from, int to) {
        if (to - from <= SHORT_RANGE) {
            insertionSort(target, from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        sort(target, source, from, middle);
        sort(target, source, middle, to);
        merge(source, target, from, middle, to);
    }

    private static void sort(RingPool pool, int cutoff, int[] source, int[] target, int from, int to) {
        if (cutoff == 0 || to - from <= SHORT_RANGE) {
            sort(source, target, from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        pool.join(
                () -> sort(pool, cutoff - 1, target, source, from, middle),
                () -> sort(pool, cutoff - 1, target, source, middle, to));
        merge(source, target, from, middle, to);
    }

    private static void insertionSort(int[] values, int from, int to) {
        for (int next = from + 1; next < to; next++) {
            int value = values[next];
            int place = next;
            while (place > from && values[place - 1] > value) {
                values[place] = values[place - 1];
                place--;
            }
            values[place] = value;
        }
    }

    private static void merge(int[] source, int[] target, int from, int middle, int to) {
        int left = from;
        int right = middle;
        for (int index = from; index < to; index++) {
            boolean takeLeft = right == to || (left < middle && source[left] <= source[right]);
            target[index] = takeLeft ? source[left++] : source[right++];
        }
    }

    @SuppressWarnings("serial")
    private static final class Task extends RecursiveAction {
        private final int cutoff;
        private final int[] source;
        private final int[] target;
        private final int from;
        private final int to;

        Task(int cutoff, int[] source, int[] target, int from, int to) {
            this.cutoff = cutoff;
            this.source = source;
            this.target = target;
            this.from = from;
            this.to = to;
        }

        @Override
        protected void compute() {
            if (cutoff == 0 || to - from <= SHORT_RANGE) {
                sort(source, target, from, to);
                return;
            }
            int middle = (from + to) >>> 1;
            invokeAll(
                    new Task(cutoff - 1, /* source= */ target, /* target= */ source, from, middle),
                    new Task(cutoff - 1, /* source= */ target, /* target= */ source, middle, to));
            merge(source, target, from, middle, to);
        }
    }
}
