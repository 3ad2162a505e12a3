export type Environment = Readonly<Record<string, string | undefined>>;

/** A copy, so that what the app does to `process.env` later changes nothing. */
export function readEnvironment(): Environment {
  return { ...process.env };
}

/** Apart from the variable table, so that a disabled preload need not load it. */
export function isSdkDisabled(): boolean {
  return process.env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true';
}
