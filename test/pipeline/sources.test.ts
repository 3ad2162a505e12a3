import { expect, test, vi } from 'vitest';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { bySignal } from '../../src/pipeline/blueprint.ts';
import { readDropRules } from '../../src/pipeline/drop-rules.ts';
import { Engine } from '../../src/pipeline/engine.ts';
import { log, resource } from './harness.ts';

/** Loads graphs in which each receiver feeds the exporter named after it, as in `{ a: ['v1', 'out'] }`. */
function openEngine() {
  const [events, sinks, exporters] = [[], {}, {}];
  const openExporter = (_signal, { id }) =>
    (exporters[id] = {
      bodies: [],
      room: true,
      results: [],
      consume: (records) => exporters[id].bodies.push(...records.map(({ body }) => body)),
      hasRoom: () => exporters[id].room,
      checkpoint: async () => exporters[id].results.shift() ?? true,
      flush: async () => {},
      shutdown: async () => void events.push(`close ${id}`),
    });
  const options = {
    env: {},
    resource,
    diagnostics: createDiagnostics(),
    openExporter,
    dropLogs: 'body == "noise"',
  };
  const engine = new Engine(options, readDropRules(options));
  const sourceOf = ([id, [fingerprint, exporter]]) => ({
    id,
    fingerprint,
    pipelines: [
      {
        id,
        signal: 'logs',
        receivers: [],
        processors: [],
        outputs: [{ kind: 'exporter', id: exporter, settings: { id: exporter } }],
      },
    ],
    plan: {
      start(sink, handover) {
        sinks[id] = sink;
        events.push(`start ${id} ${fingerprint} after ${handover}`);
        return {
          async stop(replaced) {
            await Promise.resolve();
            sink.consume([log(`last of ${fingerprint}`)]);
            events.push(`${replaced ? 'replace' : 'stop'} ${id}`);
            return fingerprint;
          },
        };
      },
    },
  });
  const load = (receivers) => {
    const sources = Object.entries(receivers).map(sourceOf);
    engine.load({
      pipelines: sources.flatMap(({ pipelines }) => pipelines),
      entries: bySignal(() => []),
      sources,
    });
  };
  return { load, events, sinks, exporters };
}

test('a receiver runs on through a reload, hands over when changed, and stops before its exporter', async () => {
  const { load, events, sinks, exporters } = openEngine();
  load({ a: ['v1', 'first'] });
  load({ a: ['v1', 'second'] });
  sinks.a.consume([log('noise'), log('line')]);
  await vi.waitFor(() => expect(events).toHaveLength(2));
  load({ a: ['v2', 'second'] });
  await vi.waitFor(() => expect(events).toHaveLength(4));
  load({});
  await vi.waitFor(() => expect(events).toHaveLength(6));
  expect(events).toEqual([
    'start a v1 after undefined',
    'close first',
    'replace a',
    'start a v2 after v1',
    'stop a',
    'close second',
  ]);
  expect(exporters.second.bodies).toEqual(['line', 'last of v1', 'last of v2']);
});

test('a full or losing exporter shows to each receiver that feeds it, and to no other', async () => {
  const { load, sinks, exporters } = openEngine();
  load({ a: ['v1', 'shared'], b: ['v1', 'shared'], c: ['v1', 'own'] });
  exporters.shared.room = false;
  exporters.shared.results = [false];
  expect([sinks.a, sinks.b, sinks.c].map((sink) => sink.hasRoom())).toEqual([false, false, true]);
  const results = [];
  for (const id of 'abcab') results.push(await sinks[id].checkpoint());
  expect(results).toEqual([false, false, true, true, true]);
});
