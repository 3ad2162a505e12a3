import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../support/app.ts';

/** The code blocks of a page under docs/, each with the heading above it. */
export function codeBlocks(page: string) {
  const text = readFileSync(path.join(root, 'docs', page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => ({
    heading: text
      .slice(0, index)
      .match(/(?<=^#+ ).*/gm)
      .at(-1),
    language,
    code,
  }));
}
