import { messageOf } from '../../diagnostics/printable.ts';

/**
 * What a function throws: while it is being compiled this becomes a load error at the call, and while it
 * runs, a runtime error. The message is lower case, has no full stop and quotes no telemetry.
 */
export class OttlError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    // With `error_mode: ignore` this can happen for every record, and a stack costs microseconds.
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, 'stackTraceLimit', 0);
    super(message, options);
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}

/** A value had the wrong type. The `Is…` converters tell this from other errors. */
export class OttlTypeError extends OttlError {}

/** A rule failed on one record. */
export class OttlRuntimeError extends OttlError {
  override readonly name = 'OttlRuntimeError';
  readonly rule: string;
  readonly reason: string;

  constructor(rule: string, cause: unknown) {
    const reason = messageOf(cause);
    super(`${reason}, in: ${rule}`, { cause });
    this.rule = rule;
    this.reason = reason;
  }
}
