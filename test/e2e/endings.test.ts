import { expect, test } from 'vitest';
import { makeProject, PRELOAD, startApp } from '../support/app.ts';
import { PROTOCOLS, startReceiver } from '../support/receiver.ts';
import { expectRecorded, PATIENT, RECORDER } from './ending-support.ts';

interface Ending {
  code: string;
  /** Each is sent once the app has printed one more "ready". */
  signals?: NodeJS.Signals[];
  /** Recorded beside "first". */
  also?: string[];
  /** The message that the open span records. */
  exception?: string;
}

const ready = `stayUp(); console.log('ready');`;
const ENDINGS: Record<string, Ending> = {
  'a natural end, with an unref’d timer left': {
    code: `process.exitCode = 4; setTimeout(() => console.log('late'), 20_000).unref();`,
  },
  'process.exit': { code: `stayUp(); process.exit(3);` },
  'an uncaught exception': { code: `setTimeout(() => { throw new Error('boom'); });`, exception: 'boom' },
  'an unhandled rejection': {
    code: `setTimeout(() => Promise.reject(new Error('denied')));`,
    exception: 'denied',
  },
  'an exception that the app handles and survives': {
    code: `process.on('uncaughtException', () => record('handled')); setTimeout(() => { throw new Error('boom'); });`,
    also: ['handled'],
  },
  'an exception handler that exits': {
    code: `process.on('uncaughtException', () => process.exit(9)); setTimeout(() => { throw new Error('boom'); });`,
    exception: 'boom',
  },
  'an exception handler that throws': {
    code: `process.on('uncaughtException', (error) => { throw error; }); setTimeout(() => { throw new Error('boom'); });`,
    exception: 'boom',
  },
  SIGTERM: { code: ready, signals: ['SIGTERM'] },
  SIGINT: { code: ready, signals: ['SIGINT'] },
  SIGHUP: { code: ready, signals: ['SIGHUP'] },
  'a signal during the last synchronous code': {
    code: `require('child_process').execSync('kill -TERM ' + process.pid);`,
  },
  'a drain by the app’s own handler': {
    code: `const timer = stayUp();
      process.on('SIGTERM', (...details) => setTimeout(() => { record('drained'); console.log(details); clearInterval(timer); }, 100));
      console.log('ready');`,
    signals: ['SIGTERM'],
    also: ['drained'],
  },
  'a second signal after a once handler': {
    code: `process.once('SIGINT', () => { record('once'); console.log('ready'); }); ${ready}`,
    signals: ['SIGINT', 'SIGINT'],
    also: ['once'],
  },
  'a handler that sends the signal again': {
    code: `process.once('SIGTERM', () => { record('handler'); process.kill(process.pid); console.log('survived'); }); ${ready}`,
    signals: ['SIGTERM'],
    also: ['handler'],
  },
  'signal-exit, by a signal': {
    code: `require('signal-exit').onExit((code, signal) => { record('cleanup'); console.log(code, signal); }); ${ready}`,
    signals: ['SIGTERM'],
    also: ['cleanup'],
  },
  'signal-exit, at a natural end': {
    code: `require('signal-exit').onExit((code, signal) => { record('cleanup'); console.log(code, signal); });`,
    also: ['cleanup'],
  },
  'an app that counts and removes listeners': {
    code: `const events = ['SIGTERM', 'SIGINT', 'SIGHUP', 'exit', 'beforeExit', 'uncaughtException', 'unhandledRejection', 'uncaughtExceptionMonitor'];
      console.log(events.map((event) => process.listenerCount(event)), Object.keys(process).includes('emit'));
      process.on('SIGTERM', () => {});
      for (const event of events) process.removeAllListeners(event);
      ${ready}`,
    signals: ['SIGTERM'],
  },
  'an app that emits beforeExit and exit itself': {
    code: `for (const event of ['beforeExit', 'exit']) process.on(event, () => console.log(event));
      setTimeout(() => { console.log(process.emit('beforeExit', 0), process.emit('exit', 0)); record('later'); });`,
    also: ['later'],
  },
  'the app’s own beforeExit and exit handlers': {
    code: `let turns = 0;
      process.on('beforeExit', (code) => { console.log('beforeExit', code); if (turns++ === 0) setTimeout(() => record('revived'), 10); });
      process.on('exit', () => record('exit'));
      process.on('exit', () => { record('last'); process.exit(5); });`,
    also: ['revived', 'exit', 'last'],
  },
};

test.each(
  Object.entries(ENDINGS).map(([name, ending], index) => [name, PROTOCOLS[index % 3], ending] as const),
)(
  '%s is as without us, and everything arrives over %s',
  async (_, protocol, { code, signals = [], also = [], exception }) => {
    const receiver = await startReceiver({ protocol });
    const folder = makeProject({
      'app.cjs': `${RECORDER} record('first'); tracer.startSpan('open');\n${code}`,
    });
    async function run(nodeArgs) {
      const app = startApp({ folder, nodeArgs, env: { ...receiver.env, ...PATIENT } });
      for (const [index, signal] of signals.entries()) {
        await app.waitFor(new RegExp(`(ready\\n){${index + 1}}`));
        app.child.kill(signal);
      }
      return app.exited;
    }
    const [bare, traced] = await Promise.all([run([]), run(PRELOAD)]);
    expect(traced).toEqual(bare);
    expectRecorded(receiver, ['first', ...also]);
    const open = receiver.spans.filter(({ name }) => name === 'open');
    expect(open).toMatchObject([{ attributes: { 'leak_guard.reason': 'interrupted' } }]);
    expect(open[0].events.map(({ attributes }) => attributes['exception.message'])).toEqual(
      exception ? [exception] : [],
    );
  },
);
