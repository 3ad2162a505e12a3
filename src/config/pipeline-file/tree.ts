import type { Double, Int } from '../../model/value.ts';

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export type Scalar = null | string | boolean | Int | Double;

export interface Entry {
  readonly keyPosition: Position;
  readonly node: TreeNode;
}

type Content =
  | { readonly kind: 'scalar'; readonly value: Scalar }
  | { readonly kind: 'list'; readonly items: readonly TreeNode[] }
  | { readonly kind: 'map'; readonly entries: ReadonlyMap<string, Entry> }
  /** A `${…}` that could not be expanded, which is an error only in a part of the file that we use. */
  | { readonly kind: 'invalid'; readonly reason: string };

/** The file with its aliases, merges and variables resolved. */
export type TreeNode = Content & {
  readonly position: Position;
  /** The text of the variable that gave this whole value; a string field takes it as it is. */
  readonly variableText?: string;
  readonly unsetVariables?: readonly string[];
};

/** Equal for nodes that mean the same, wherever they stand in the file. */
export function fingerprint(node: TreeNode | undefined): string {
  if (node === undefined) return '';
  if (node.variableText !== undefined) return `$${JSON.stringify(node.variableText)}`;
  switch (node.kind) {
    case 'scalar':
      return typeof node.value === 'bigint' ? String(node.value) : JSON.stringify(node.value);
    case 'list':
      return `[${node.items.map(fingerprint).join()}]`;
    case 'map':
      return `{${Array.from(node.entries, ([key, entry]) => JSON.stringify(key) + fingerprint(entry.node)).join()}}`;
    case 'invalid':
      return node.reason;
  }
}
