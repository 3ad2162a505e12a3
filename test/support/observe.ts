import { expect } from 'vitest';
import { runApp, type AppOptions } from './app.ts';
import { startReceiver } from './receiver.ts';

/** Runs an app to its end, which must be a clean one, and gives what a real receiver got from it. */
export async function observe(options: AppOptions & { code?: number }) {
  const receiver = await startReceiver();
  const result = await runApp({ ...options, env: { ...receiver.env, ...options.env } });
  expect(result.code, result.stderr).toBe(options.code ?? 0);
  expect(receiver.errors).toEqual([]);
  const { spans, logs, metrics } = receiver;
  const named = (name: string) => spans.filter((span) => span.name === name);
  return {
    ...result,
    spans,
    logs,
    metrics,
    named,
    /** The only span of that name. */
    span(name: string) {
      expect(named(name), `"${name}" among ${spans.map((span) => span.name)}`).toHaveLength(1);
      return named(name)[0];
    },
    /** The lines of stdout, each as JSON. */
    printed: () =>
      result.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
  };
}
