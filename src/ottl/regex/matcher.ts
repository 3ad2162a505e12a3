export interface Match {
  /** In UTF-16 units, as `slice` takes them. */
  start: number;
  end: number;
  /** The whole match, then each group; undefined for one that took no part. */
  groups: (string | undefined)[];
}

/** One way of running a pattern. */
export interface Matcher {
  /** By group number; '' for the whole match and for a group without a name. */
  readonly groupNames: readonly string[];
  test(text: string): boolean;
  /** The leftmost match that starts at `from` or later. */
  find(text: string, from: number): Match | undefined;
}
