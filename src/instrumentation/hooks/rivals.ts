import type { Reporter } from '../../diagnostics/reporter.ts';
import { packageOfFile, versionAt } from './package-path.ts';

const API = '@opentelemetry/api';
const SDKS = new Set([
  '@opentelemetry/sdk-node',
  '@opentelemetry/sdk-trace-node',
  '@elastic/opentelemetry-node',
  'dd-trace',
]);

function registeredApiVersion(): string {
  return (
    (globalThis as Record<symbol, { version?: string } | undefined>)[Symbol.for('opentelemetry.js.api.1')]
      ?.version ?? ''
  );
}

/** Notices packages that would quietly fight with us: a second SDK, or an API that cannot talk to ours. */
export class Rivals {
  readonly #reporter: Reporter;
  readonly #expectsSdk: boolean;
  readonly #seen = new Set<string>();

  constructor(reporter: Reporter, expectsSdk: boolean) {
    this.#reporter = reporter;
    this.#expectsSdk = expectsSdk;
  }

  notice(filename: string): void {
    const owner = packageOfFile(filename);
    if (!owner || (owner.name !== API && !SDKS.has(owner.name)) || this.#seen.has(owner.directory)) return;
    this.#seen.add(owner.directory);
    if (owner.name === API) return this.#checkApi(owner.directory);
    if (this.#expectsSdk) return;
    this.#reporter.warn(
      'second-sdk',
      `The app loads a second tracing SDK, ${owner.name}. Its providers will get nothing, and its instrumentations ` +
        'may double spans. Remove its set-up, or drop the preload and use @org/otel/sdk-node.',
    );
  }

  #checkApi(directory: string): void {
    const found = versionAt(directory);
    const [major, minor = 0] = registeredApiVersion().split('.').map(Number);
    if (found.length === 0 || (found[0] === major && found[1]! <= minor)) return;
    this.#reporter.warn(
      `api-copy ${directory}`,
      `${API} ${found.join('.')} in ${directory} cannot use the registered ${registeredApiVersion()}, so code that ` +
        'loads it records nothing. Install a single copy: see `npm ls @opentelemetry/api`.',
    );
  }
}
