import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './app.ts';

/** The fenced blocks of one language in a Markdown page, or under one of its `##` headings. */
export function codeBlocks(page: string, language: string, heading?: string): string[] {
  const text = readFileSync(path.join(root, page), 'utf8');
  const section = heading ? text.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) : text;
  const blocks = [...(section ?? '').matchAll(/^```(\w*)\n([^]*?)^```$/gm)].filter(
    (match) => match[1] === language,
  );
  if (blocks.length === 0)
    throw new Error(`${page} has no ${language} block${heading ? ` under "${heading}"` : ''}`);
  return blocks.map((match) => match[2]);
}
