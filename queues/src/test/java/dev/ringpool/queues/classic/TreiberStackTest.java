package dev.ringpool.queues.classic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The ABA interleaving, step by step. A slow pop has read the top node and the one below, and has yet to CAS. */
class TreiberStackTest {
    private final TreiberStack<String> stack = new TreiberStack<>();
    private final Node<String> topSeenBySlowPop;
    private final Node<String> nextSeenBySlowPop;

    TreiberStackTest() {
        stack.addAll(List.of("c", "b", "a"));
        topSeenBySlowPop = topNode();
        nextSeenBySlowPop = topSeenBySlowPop.next;
    }

    private Node<String> topNode() {
        List<Node<String>> nodes = new ArrayList<>();
        stack.forEachNode(nodes::add);
        return nodes.get(0);
    }

    @Test
    void aSlowPopFailsAlthoughTheSameElementIsOnTopAgain() {
        String first = stack.poll();
        stack.poll();
        stack.offer(first);

        assertThat(stack.peek()).isSameAs(topSeenBySlowPop.element);
        assertThat(stack.replaceTop(topSeenBySlowPop, nextSeenBySlowPop)).isFalse();
        assertThat(stack).containsExactly("a", "c");
    }

    @Test
    void reusingTheNodeAsAnAllocatorMightWouldBringBackAPoppedElement() {
        stack.poll();
        assertThat(stack.poll()).isEqualTo("b");
        topSeenBySlowPop.next = topNode();
        stack.replaceTop(topNode(), topSeenBySlowPop);

        assertThat(stack.replaceTop(topSeenBySlowPop, nextSeenBySlowPop)).isTrue();
        assertThat(stack).contains("b");
    }
}
