const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")\s*:|"[^"\\]*(?:\\.[^"\\]*)*"|[\w.+-]+|\s+/g;

/** Replaces every value with `"?"`, and keeps keys and structure. Text that is no JSON stays. */
export function sanitizeJson(text: string): string {
  try {
    JSON.parse(text);
  } catch {
    return text;
  }
  const document = text.trimEnd();
  const sanitized = document.replace(JSON_TOKEN, (token, key?: string) => {
    if (key) return `${key}:`;
    return token.trim() && '"?"';
  });
  return sanitized + text.slice(document.length);
}

/** A stored value follows the command's first line. */
export function sanitizeMemcached(text: string): string {
  return text.split('\r\n', 1)[0]!.trim();
}
