import { expect, test } from 'vitest';
import { runApp } from '../support/app.ts';

test("the helpers require no builtin, which would throw in esbuild's ES module bundles", async () => {
  const { stdout, stderr } = await runApp({
    nodeArgs: [],
    source: `
      const Module = require('node:module');
      const original = Module.prototype.require;
      const builtins = [];
      Module.prototype.require = function (id) {
        if (Module.isBuiltin(id)) builtins.push(id);
        return original.call(this, id);
      };
      require('@org/otel/pino');
      console.log(JSON.stringify([require('@org/otel').withSpan('job', () => 'done'), builtins]));`,
  });
  expect([stdout, stderr]).toEqual(['["done",[]]\n', '']);
});
