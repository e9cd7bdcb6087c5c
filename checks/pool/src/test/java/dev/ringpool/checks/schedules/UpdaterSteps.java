package dev.ringpool.checks.schedules;

import dev.ringpool.checks.jvm.Jvm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * An agent that lets Fray switch threads before each call of an atomic field updater. Fray hooks the updaters' abstract
 * classes, but not the subclasses that do the work. Without this, a read and the CAS that follows it would be one step,
 * and that CAS could never lose.
 */
public final class UpdaterSteps implements ClassFileTransformer {
    private static final String SELF = Type.getInternalName(UpdaterSteps.class);

    private UpdaterSteps() {}

    /** Apart from the agent's class, which is loaded before Fray can hook it. */
    public static final class Step {
        @SuppressWarnings("unused") // Fray may switch threads at a volatile access.
        private static volatile boolean taken;

        private Step() {}

        public static void take() {
            taken = true;
        }
    }

    /** Returns a jar for {@code -javaagent}. It only names this class, which is on the class path. */
    static Path writeJar() {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Premain-Class", UpdaterSteps.class.getName());
        try {
            Path jar = Files.createTempFile(Jvm.buildDirectory(), "updater-steps", ".jar");
            jar.toFile().deleteOnExit();
            new JarOutputStream(Files.newOutputStream(jar), manifest).close();
            return jar;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void premain(String options, Instrumentation instrumentation) {
        instrumentation.addTransformer(new UpdaterSteps());
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] code) {
        if (name == null || !name.startsWith("dev/ringpool/") || name.startsWith(SELF)) {
            return null;
        }
        ClassWriter writer = new ClassWriter(0);
        ClassVisitor methods = new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String method, String type, String generic, String[] thrown) {
                return new Calls(super.visitMethod(access, method, type, generic, thrown));
            }
        };
        new ClassReader(code).accept(methods, 0);
        return writer.toByteArray();
    }

    private static final class Calls extends MethodVisitor {
        Calls(MethodVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String type, boolean onInterface) {
            if (opcode == Opcodes.INVOKEVIRTUAL && owner.endsWith("FieldUpdater")) {
                super.visitMethodInsn(Opcodes.INVOKESTATIC, SELF + "$Step", "take", "()V", false);
            }
            super.visitMethodInsn(opcode, owner, method, type, onInterface);
        }
    }
}
