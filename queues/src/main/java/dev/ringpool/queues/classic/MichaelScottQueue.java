package dev.ringpool.queues.classic;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Michael and Scott's unbounded queue. {@code offer}, {@code poll} and {@code peek} are lock-free: a stalled thread
 * delays nobody.
 *
 * <p>Elements leave from the head only. Removing another throws {@link UnsupportedOperationException}, since that
 * would cost every {@code poll} a second CAS.
 *
 * @param <E> the type of the elements
 */
public final class MichaelScottQueue<E> extends LinkedNodes<E> {
    /*
     * The list starts with a dummy node, so producers and consumers change different fields even when it is empty.
     * An offer takes two steps: link the node, then move the tail. Whoever finds the second step undone does it.
     */
    private static final VarHandle HEAD;
    private static final VarHandle TAIL;

    static {
        try {
            HEAD = MethodHandles.lookup().findVarHandle(MichaelScottQueue.class, "head", Node.class);
            TAIL = MethodHandles.lookup().findVarHandle(MichaelScottQueue.class, "tail", Node.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** The dummy. Consumers move it by CAS, never past the tail; the CAS pairs with the loads in poll and peek. */
    private volatile Node<E> head;

    /** The last node or the one before it. Any thread moves it by CAS, which pairs with the load in offer. */
    private volatile Node<E> tail;

    /** Creates an empty queue. */
    public MichaelScottQueue() {
        Node<E> dummy = Node.dummy();
        head = dummy;
        tail = dummy;
    }

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        while (true) {
            Node<E> last = tail;
            Node<E> afterLast = last.nextVolatile();
            if (afterLast != null) {
                TAIL.compareAndSet(this, last, afterLast);
            } else if (last.linkIfLast(node)) {
                TAIL.compareAndSet(this, last, node);
                return true;
            }
        }
    }

    @Override
    public @Nullable E poll() {
        while (true) {
            Node<E> dummy = head;
            Node<E> first = dummy.nextVolatile();
            if (first == null) {
                return null;
            }
            if (dummy == tail) {
                TAIL.compareAndSet(this, dummy, first);
            } else if (HEAD.compareAndSet(this, dummy, first)) {
                return first.takeElement();
            }
        }
    }

    @Override
    public @Nullable E peek() {
        while (true) {
            Node<E> dummy = head;
            Node<E> first = dummy.nextVolatile();
            if (first == null) {
                return null;
            }
            // Both checks fail only when a consumer has taken this element meanwhile.
            E element = first.element;
            if (element != null && dummy == head) {
                return element;
            }
        }
    }

    @Override
    void forEachNode(Consumer<Node<E>> visitor) {
        Node<E> node = head;
        // Stopping at the present tail ends the walk even while producers outrun it.
        Node<E> last = tail;
        while (node != null && node != last) {
            node = node.nextVolatile();
            if (node != null) {
                visitor.accept(node);
            }
        }
    }
}
