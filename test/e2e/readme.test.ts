import { execFile } from 'node:child_process';
import { existsSync, globSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { cleanEnv, makeProject, root } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { ORDERS_APP } from '../support/orders-app.ts';
import { startReceiver } from '../support/receiver.ts';

test("the README's commands trace an app, and drop its health check", async () => {
  const receiver = await startReceiver();
  const script = codeBlocks('README.md', 'sh')[1].replace('http://localhost:4318', receiver.url);
  await promisify(execFile)('sh', ['-c', script], {
    cwd: makeProject({ 'app.js': ORDERS_APP['app.cjs'] }),
    env: cleanEnv(),
  });
  expect(receiver.spans.filter((span) => span.kind === 2).map((span) => span.name)).toEqual([
    'GET /orders/:id',
  ]);
});

test('every link between pages leads to a file and a heading', () => {
  const anchorsOf = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const pages = globSync(['*.md', 'docs/*.md', 'examples/*/*.md'], { cwd: root }).map((page) =>
    path.join(root, page),
  );
  const links = pages.flatMap((page) =>
    [
      ...readFileSync(page, 'utf8')
        .replace(/```[^]*?```|`[^`\n]*`/g, '')
        .matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g),
    ].map(([, target, anchor]) => ({
      page,
      file: target ? path.resolve(path.dirname(page), target) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(50);
  expect(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});
