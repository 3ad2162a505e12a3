/** The `exception.*` attributes of something thrown, or nothing if it says nothing. */
export function exceptionAttributes(exception: unknown): Record<string, unknown> | undefined {
  if (typeof exception === 'string' || typeof exception === 'number') {
    return exception === '' ? undefined : { 'exception.message': String(exception) };
  }
  try {
    const { code, name, message, stack } = exception as Record<string, unknown>;
    if (!code && !name && !message) return undefined;
    return {
      'exception.type': code ? String(code) : name || undefined,
      'exception.message': message || undefined,
      'exception.stacktrace': stack || undefined,
    };
  } catch {
    return undefined;
  }
}
