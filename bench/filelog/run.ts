// Lines a second beside the real Collector, and peak memory at ten times the file size.
// Usage: npm run bench:filelog -- [--lines 300000] [--rounds 3] [--no-collector]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { referenceBinary } from '../../test/reference/binaries.ts';
import { startCountingReceiver } from '../support/receiver.ts';

const { values } = parseArgs({
  allowNegative: true,
  options: {
    lines: { type: 'string', default: '300000' },
    rounds: { type: 'string', default: '3' },
    collector: { type: 'boolean', default: true },
  },
});
const [lines, rounds] = [Number(values.lines), Number(values.rounds)];
if (![lines, rounds].every((count) => Number.isInteger(count) && count > 0)) {
  throw new Error('--lines and --rounds take a whole number above zero');
}

const TIME_LIMIT_MS = 10 * 60_000;
const folder = mkdtempSync(path.join(tmpdir(), 'bench-filelog-'));
const at = (name: string) => path.join(folder, name);
const receiver = await startCountingReceiver();

function jsonLine(index: number): string {
  return `${JSON.stringify({
    time: new Date(1_700_000_000_000 + index * 7).toISOString(),
    level: ['info', 'info', 'warn', 'error'][index % 4],
    msg: `request completed for cart ${index}`,
    method: 'GET',
    path: `/api/carts/${index % 1000}/items`,
    status: 200 + (index % 3),
    duration_ms: (index % 977) / 10,
    user: { id: index % 5000, plan: 'team' },
  })}\n`;
}

function writeLog(count: number): void {
  writeFileSync(at('waiting'), '');
  for (let start = 0; start < count; start += 10_000) {
    const length = Math.min(10_000, count - start);
    appendFileSync(at('waiting'), Array.from({ length }, (_, index) => jsonLine(start + index)).join(''));
  }
}

/** The same file for both. The Collector batches and waits for room only when told to. */
const config = {
  receivers: {
    file_log: {
      include: [at('*.log')],
      start_at: 'beginning',
      poll_interval: '20ms',
      operators: [{ type: 'json_parser' }],
    },
  },
  exporters: {
    otlp_http: {
      endpoint: receiver.url,
      compression: 'none',
      sending_queue: { block_on_overflow: true, batch: { flush_timeout: '20ms', min_size: 1000 } },
    },
  },
  service: {
    telemetry: { metrics: { level: 'none' } },
    pipelines: { logs: { receivers: ['file_log'], exporters: ['otlp_http'] } },
  },
};

/** Linux only. */
function peakMegabytes(pid: number): number {
  if (process.platform !== 'linux') return NaN;
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024);
}

/** From the moment that the file appears beside a running process until its last record has arrived. */
async function measure([command, ...args]: string[], count: number) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(OTEL_|NODE_)/.test(name));
  const ours = {
    OTEL_NODE_PIPELINE_FILE: at('config.json'),
    OTEL_TRACES_EXPORTER: 'none',
    OTEL_METRICS_EXPORTER: 'none',
  };
  const child = spawn(command, args, {
    env: { ...Object.fromEntries(inherited), ...ours },
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  let printed = '';
  child.stderr.on('data', (text) => (printed += text));
  const deadline = performance.now() + TIME_LIMIT_MS;
  async function arrival(total: number): Promise<void> {
    while (receiver.counts.logs < total) {
      const hasFailed = child.exitCode !== null || performance.now() > deadline;
      if (hasFailed) throw new Error(`${receiver.counts.logs} of ${total} lines arrived:\n${printed}`);
      await sleep(5);
    }
  }
  try {
    receiver.counts.logs = 0;
    await arrival(1);
    const began = performance.now();
    renameSync(at('waiting'), at('app.log'));
    await arrival(count + 1);
    const rate = Math.round(count / ((performance.now() - began) / 1000));
    if (receiver.counts.logs !== count + 1) throw new Error('Some lines arrived twice');
    renameSync(at('app.log'), at('waiting'));
    return { rate, peak: peakMegabytes(child.pid!) };
  } finally {
    child.kill('SIGTERM');
    await exited;
  }
}

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

try {
  writeFileSync(at('config.json'), JSON.stringify(config));
  writeFileSync(at('ready.log'), '{"ready":true}\n');
  const preload = path.resolve(import.meta.dirname, '../../dist/register.cjs');
  const idleApp = ['--require', preload, '--eval', 'process.stdin.resume()'];
  const contenders: Record<string, string[]> = {
    '@org/otel': [process.execPath, ...idleApp],
    ...(values.collector && {
      Collector: [await referenceBinary('collector'), `--config=file:${at('config.json')}`],
    }),
    // V8 enlarges its young generation in any long, busy run. With that fixed, what grows is ours.
    '@org/otel, --max-semi-space-size=4': [process.execPath, '--max-semi-space-size=4', ...idleApp],
  };
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}; medians of ${rounds}\n`);
  console.log('| Reader | Lines | File MB | Lines a second | Peak RSS MB |\n|---|---|---|---|---|');
  const ratios: string[] = [];
  for (const count of [lines, lines * 10]) {
    writeLog(count);
    const size = Math.round(statSync(at('waiting')).size / 2 ** 20);
    const rates: number[] = [];
    for (const [name, command] of Object.entries(contenders)) {
      const results = [];
      for (let round = 0; round < rounds; round++) results.push(await measure(command, count));
      rates.push(median(results.map(({ rate }) => rate)));
      console.log(
        `| ${name} | ${count} | ${size} | ${rates.at(-1)} | ${median(results.map(({ peak }) => peak))} |`,
      );
    }
    if (values.collector) ratios.push(`${(rates[0] / rates[1]).toFixed(2)} at ${count} lines`);
  }
  if (values.collector) console.log(`\nOur rate over the Collector's (target 0.5): ${ratios.join(', ')}`);
} finally {
  receiver.close();
  rmSync(folder, { recursive: true });
}
