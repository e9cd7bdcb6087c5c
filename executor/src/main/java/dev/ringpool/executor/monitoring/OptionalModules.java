package dev.ringpool.executor.monitoring;

import java.util.Optional;

/** Tells, without loading a class of it, whether this runtime has a JDK module that the pool can do without. */
public final class OptionalModules {
    private OptionalModules() {}

    public static boolean has(String name) {
        Optional<Module> module = ModuleLayer.boot().findModule(name);
        return module.isPresent() && OptionalModules.class.getModule().canRead(module.get());
    }
}
