package dev.ringpool.queues.classic;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One link of a list. A node is never used twice, which is what rules out the ABA problem. */
final class Node<E> {
    private static final VarHandle NEXT;

    static {
        try {
            NEXT = MethodHandles.lookup().findVarHandle(Node.class, "next", Node.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** Written before the node is linked, and cleared by the one consumer that makes this node the dummy. */
    @Nullable
    E element;

    /** Written by the thread that links or unlinks a neighbour. Used directly where a lock or a CAS orders it. */
    @Nullable
    Node<E> next;

    private Node(@Nullable E element) {
        this.element = element;
    }

    static <E> Node<E> of(E element) {
        return new Node<>(Objects.requireNonNull(element, "The element is null, but null is how poll() says empty."));
    }

    static <E> Node<E> dummy() {
        return new Node<>(null);
    }

    /** Pairs with the two writes below, so whoever sees the next node sees its element. */
    @SuppressWarnings("unchecked")
    @Nullable
    Node<E> nextVolatile() {
        return (Node<E>) NEXT.getVolatile(this);
    }

    void setNextVolatile(@Nullable Node<E> node) {
        NEXT.setVolatile(this, node);
    }

    boolean linkIfLast(Node<E> node) {
        return NEXT.compareAndSet(this, (Node<E>) null, node);
    }

    /** Unlinks a later node of a locked list. Returns the node that was before it, or null if it is not in the list. */
    @Nullable
    Node<E> unlinkLater(Node<E> node) {
        Node<E> previous = this;
        while (previous != null && previous.next != node) {
            previous = previous.next;
        }
        if (previous != null) {
            previous.next = node.next;
        }
        return previous;
    }

    /** Takes the element out, so that a node that stays on as the dummy does not keep it alive. */
    @Nullable
    E takeElement() {
        E taken = element;
        element = null;
        return taken;
    }
}
