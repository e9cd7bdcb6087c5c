package dev.ringpool.bench.api;

/** A mistake in a flag or a file. The tool prints the message as one line, with no stack trace. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message names the value, the rule and the way out. */
    public BadInputException(String message) {
        super(message);
    }

    /** The message names the value, the rule and the way out. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
