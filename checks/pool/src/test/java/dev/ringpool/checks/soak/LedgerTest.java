package dev.ringpool.checks.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.checks.soak.Ledger.Fate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LedgerTest {
    private final Ledger ledger = new Ledger(2);
    private final long[] totals = new long[Fate.values().length];

    @Test
    void countsEachFate() {
        ledger.enter(0, Fate.RAN);
        ledger.enter(1, Fate.RETURNED);
        ledger.audit(totals);
        assertThat(totals).containsExactly(1, 0, 1, 0, 0);
    }

    @Test
    void refusesATaskWithNoFate() {
        ledger.enter(0, Fate.RAN);
        assertThatThrownBy(() -> ledger.audit(totals)).hasMessageContaining("Task 1 is not accounted for");
    }

    @ParameterizedTest
    @EnumSource
    void refusesATaskWithTwoFates(Fate second) {
        ledger.enter(0, Fate.RAN);
        ledger.enter(0, second);
        ledger.enter(1, Fate.RAN);
        assertThatThrownBy(() -> ledger.audit(totals)).hasMessageContaining("Task 0 is not accounted for");
    }
}
