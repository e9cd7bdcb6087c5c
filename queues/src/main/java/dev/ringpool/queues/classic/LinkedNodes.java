package dev.ringpool.queues.classic;

import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@code Collection} side of every classic structure, so that each of them holds only its algorithm. */
abstract class LinkedNodes<E> extends AbstractQueue<E> {
    /** Visits the nodes in the order in which they would be polled. */
    abstract void forEachNode(Consumer<Node<E>> visitor);

    /** Takes a node out of the middle. Returns false if it has left already. */
    boolean unlink(Node<E> node) {
        throw new UnsupportedOperationException(getClass().getSimpleName()
                + " gives up elements only through poll(). To remove others, use a locked structure.");
    }

    /** Counts the elements one by one. Exact when no other thread is at work. */
    @Override
    public int size() {
        int[] count = {0};
        forEachNode(node -> count[0]++);
        return count[0];
    }

    @Override
    public boolean isEmpty() {
        return peek() == null;
    }

    /** Removes as many elements as were queued when the call began, so it ends even while producers keep adding. */
    @Override
    public void clear() {
        int left = size();
        while (left > 0 && poll() != null) {
            left--;
        }
    }

    @Override
    public boolean remove(@Nullable Object element) {
        for (Sighting<E> sighting : copy()) {
            if (sighting.element().equals(element) && unlink(sighting.node())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Iterator<E> iterator() {
        Iterator<Sighting<E>> sightings = copy().iterator();
        return new Iterator<>() {
            private @Nullable Node<E> lastReturned;

            @Override
            public boolean hasNext() {
                return sightings.hasNext();
            }

            @Override
            public E next() {
                Sighting<E> sighting = sightings.next();
                lastReturned = sighting.node();
                return sighting.element();
            }

            @Override
            public void remove() {
                if (lastReturned == null) {
                    throw new IllegalStateException("Nothing to remove: call next() before each remove().");
                }
                unlink(lastReturned);
                lastReturned = null;
            }
        };
    }

    @Override
    public Spliterator<E> spliterator() {
        // The default promises a fixed size, and a stream fails when another thread changes it.
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private List<Sighting<E>> copy() {
        List<Sighting<E>> sightings = new ArrayList<>();
        forEachNode(node -> {
            E element = node.element;
            if (element != null) {
                sightings.add(new Sighting<>(node, element));
            }
        });
        return sightings;
    }

    /** A node, and the element it held when it was visited. */
    private record Sighting<E>(Node<E> node, E element) {}
}
