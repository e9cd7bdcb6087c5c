package dev.ringpool.queues.classic;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Treiber's unbounded stack: {@code offer} pushes and {@code poll} pops. Both are lock-free, and {@code peek} is
 * wait-free.
 *
 * <p>Elements leave from the top only. Removing another throws {@link UnsupportedOperationException}, since the
 * algorithm relies on links that never change.
 *
 * @param <E> the type of the elements
 */
public final class TreiberStack<E> extends LinkedNodes<E> {
    /*
     * With reused nodes, this interleaving (ABA) would bring back a node that has left:
     *
     *   slow thread                      other thread
     *   reads top = A, A.next = B
     *                                    pops A, pops B, pushes A again
     *   CAS top from A to B succeeds
     *
     * Here the second push makes a new node, and the collector cannot reuse A while the slow thread holds it. So the
     * CAS fails, and the slow thread starts again.
     */
    private static final VarHandle TOP;

    static {
        try {
            TOP = MethodHandles.lookup().findVarHandle(TreiberStack.class, "top", Node.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** Any thread moves it by CAS, which also publishes the new node's fields to those who read it. */
    private volatile @Nullable Node<E> top;

    /** Creates an empty stack. */
    public TreiberStack() {}

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        do {
            node.next = top;
        } while (!replaceTop(node.next, node));
        return true;
    }

    @Override
    public @Nullable E poll() {
        for (Node<E> node = top; node != null; node = top) {
            if (replaceTop(node, node.next)) {
                return node.element;
            }
        }
        return null;
    }

    @Override
    public @Nullable E peek() {
        Node<E> node = top;
        return node == null ? null : node.element;
    }

    boolean replaceTop(@Nullable Node<E> expected, @Nullable Node<E> replacement) {
        return TOP.compareAndSet(this, expected, replacement);
    }

    @Override
    void forEachNode(Consumer<Node<E>> visitor) {
        for (Node<E> node = top; node != null; node = node.next) {
            visitor.accept(node);
        }
    }
}
