export const raw = String.raw;

export function either(...alternatives: string[]): string {
  return `(?:${alternatives.join('|')})`;
}

export function optional(pattern: string): string {
  return `(?:${pattern})?`;
}

/** Access logs write a dash for a value that they lack. */
export function orDash(pattern: string): string {
  return either('-', pattern);
}
