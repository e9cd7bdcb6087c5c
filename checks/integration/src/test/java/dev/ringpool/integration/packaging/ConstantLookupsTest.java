package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** GraalVM's native-image keeps a field for a VarHandle or an updater only if the lookup has constant arguments. */
class ConstantLookupsTest {
    private static final Pattern LOOKUP =
            Pattern.compile("// Method \\S+\\.(?:find(?:Static)?VarHandle|unreflectVarHandle|newUpdater):\\((\\S*)\\)");

    /** A literal, or the class of a primitive type. */
    private static final Pattern CONSTANT =
            Pattern.compile("\\d+: (ldc(_w)? |getstatic .* java/lang/\\w+\\.TYPE:Ljava/lang/Class;)");

    private record Lookup(String owner, boolean constant) {}

    static class Sample {
        volatile int count;

        static VarHandle constant() throws ReflectiveOperationException {
            return MethodHandles.lookup().findVarHandle(Sample.class, "count", int.class);
        }

        static VarHandle byName(String name) throws ReflectiveOperationException {
            return MethodHandles.lookup().findVarHandle(Sample.class, name, int.class);
        }

        static <T> AtomicIntegerFieldUpdater<T> byClass(Class<T> owner) {
            return AtomicIntegerFieldUpdater.newUpdater(owner, "count");
        }
    }

    @Test
    void everyFieldLookupOfThePublishedJarsHasConstantArguments() {
        JavaClasses published = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.ringpool.queues", "dev.ringpool.executor");

        List<Lookup> lookups = published.stream()
                .filter(type -> type.getMethodCallsFromSelf().stream()
                        .anyMatch(call -> call.getName().matches(".*VarHandle|newUpdater")))
                .flatMap(type -> lookupsIn(type).stream())
                .toList();

        assertThat(lookups)
                .anyMatch(lookup -> lookup.owner().startsWith("dev.ringpool.queues."))
                .anyMatch(lookup -> lookup.owner().startsWith("dev.ringpool.executor."))
                .allMatch(Lookup::constant);
    }

    @Test
    void aLookupThroughAHelperIsFound() {
        assertThat(lookupsIn(new ClassFileImporter().importClass(Sample.class)))
                .map(Lookup::constant)
                .containsExactly(true, false, false);
    }

    /** Each argument is an object. If all are constants, the instructions just before the call load one each. */
    private static List<Lookup> lookupsIn(JavaClass type) {
        List<String> code = disassemble(type);
        List<Lookup> lookups = new ArrayList<>();
        for (int line = 0; line < code.size(); line++) {
            Matcher call = LOOKUP.matcher(code.get(line));
            if (call.find()) {
                int arguments =
                        (int) call.group(1).chars().filter(c -> c == ';').count();
                List<String> loads = code.subList(line - arguments, line);
                lookups.add(new Lookup(type.getName(), loads.stream().allMatch(CONSTANT.asPredicate())));
            }
        }
        return lookups;
    }

    private static List<String> disassemble(JavaClass type) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text, true);
        String classFile = type.getSource().orElseThrow().getUri().toString();
        int status = ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-c", "-p", classFile);
        assertThat(status).as("%s", text).isZero();
        return text.toString().lines().toList();
    }
}
