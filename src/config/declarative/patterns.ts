/** Whether a key passes `included` and `excluded` lists, in which `*` and `?` are wildcards. */
export function keyFilter(lists: { included?: string[]; excluded?: string[] }): (key: string) => boolean {
  const included = lists.included && anyOf(lists.included);
  const excluded = lists.excluded && anyOf(lists.excluded);
  return (key) => (included?.test(key) ?? true) && !excluded?.test(key);
}

function anyOf(patterns: readonly string[]): RegExp {
  const sources = patterns.map((pattern) =>
    pattern
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replaceAll('?', '.')
      .replace(/\*+/g, '.*'),
  );
  return new RegExp(`^(?:${sources.join('|')})$`, 's');
}
