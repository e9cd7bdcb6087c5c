package dev.ringpool.queues;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirstUseTest {
    @Test
    void theFirstCallsInAJvmAllocateNothing(@TempDir Path folder) throws Exception {
        // Asking for a method to be compiled can allocate, in any code.
        FreshJvm.assertSucceeds(FirstUseProbe.class, "-Xint", folder);
    }
}
