package dev.ringpool.checks.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SourceTest {
    private static final Source SOURCE = new Source("A.java", """
            /* wake(); */ log("// wake();"); signal
                // Then wake();
                .wake( ); awake(); park(); park();""");

    @Test
    void aChangeIgnoresLayoutCommentsAndStrings() {
        assertThat(SOURCE.replace("It", "signal.wake();", "skip();").text())
                .isEqualTo("/* wake(); */ log(\"// wake();\"); skip(); awake(); park(); park();");
        assertThat(SOURCE.replace("It", "wake();", "skip();").text()).endsWith(".skip(); awake(); park(); park();");
    }

    @Test
    void aChangeThatFitsNowhereOrTwiceFailsLoudly() {
        assertThatThrownBy(() -> SOURCE.replace("It", "sleep();", ""))
                .hasMessageContainingAll("It no longer applies", "nowhere");
        assertThatThrownBy(() -> SOURCE.replace("It", "park();", ""))
                .hasMessageContainingAll("It no longer applies", "more than once");
    }

    @Test
    void aChangeThatDoesNotCompileFailsLoudly() {
        assertThatThrownBy(SOURCE::compile).hasMessageContaining("A.java does not compile");
    }
}
