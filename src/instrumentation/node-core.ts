import type { Config } from '../config/index.ts';
import type { Guards } from '../context/guards.ts';
import { CATALOGUE } from './catalogue.ts';
import type { Builtins } from './hooks/builtins.ts';
import { supportsSyncHooks } from './hooks/sync-support.ts';
import { offerToUpstream } from './hooks/upstream-hook.ts';
import { leanServerPatcher, suitsLeanServer } from './http/index.ts';
import { isolateConnections, patchServer } from './http/server.ts';
import type { Selection } from './selection.ts';
import { patchOnFirstCall, subscribeOnFirstMessage } from './upstream/first-use.ts';
import type { Registry } from './upstream/registry.ts';

type Http = typeof import('node:http');

export interface NodeCoreOptions {
  readonly config: Config;
  readonly enabled: Selection['enabled'];
  readonly builtins: Builtins;
  readonly registry: Registry;
  readonly guards: Guards;
}

/** The instrumentations of what Node itself provides: http, https, net, dns, fs and fetch. */
export function instrumentNodeCore(options: NodeCoreOptions): void {
  const { enabled, builtins, registry, guards } = options;
  const upstream = (name: 'net' | 'dns' | 'fs', module: string, exports: unknown): void => {
    if (registry.load(name, { ...(name === 'dns' && dnsDefaults()), ...enabled.get(name) }))
      registry.safely(module, () => offerToUpstream(exports, module));
  };

  instrumentHttp(options);
  if (guards.isolatesRequests) {
    builtins.onLoad('net', ({ Server }: typeof import('node:net')) =>
      isolateConnections(Server.prototype, guards),
    );
    // Their servers are net's, which an app need not load itself.
    for (const module of ['tls', 'http2']) builtins.onLoad(module, () => builtins.notice('net'));
  }
  if (enabled.has('net')) {
    builtins.onLoad('net', ({ Socket }: typeof import('node:net')) =>
      patchOnFirstCall(Socket.prototype, ['connect'], (prototype) =>
        upstream('net', 'net', { Socket: { prototype } }),
      ),
    );
  }
  for (const name of ['dns', 'fs'] as const) {
    if (!enabled.has(name)) continue;
    for (const module of CATALOGUE[name])
      builtins.onLoad(module, (exports) => upstream(name, module, exports));
  }
  if (enabled.has('undici')) {
    subscribeOnFirstMessage('undici:request:create', () => {
      const undici = registry.load('undici', enabled.get('undici')!) as
        | { onRequestCreated(message: unknown): void }
        | undefined;
      return (message) => registry.safely('undici', () => undici?.onRequestCreated(message));
    });
  }
}

/**
 * Older Node has `dns` patched whether the app asks for it or not. There, `listen(port, '127.0.0.1')` would make
 * a trace of its own, which it does not under upstream.
 */
function dnsDefaults(): object | undefined {
  return supportsSyncHooks() ? undefined : { ignoreHostnames: [/^[\d.]+$|:/] };
}

function instrumentHttp({ config: { values }, enabled, builtins, registry, guards }: NodeCoreOptions): void {
  const given = enabled.get('http');
  const isLean = given && suitsLeanServer(given) && !values.OTEL_NODE_USE_UPSTREAM.includes('http');
  const patchLean = leanServerPatcher(guards, values.OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS, (error) =>
    registry.report('a request', error),
  );
  const upstream = (scheme: string, exports: unknown): void => {
    if (registry.load('http', isLean ? { ...given, disableIncomingRequestInstrumentation: true } : given!)) {
      registry.safely(scheme, () => offerToUpstream(exports, scheme));
    }
  };

  for (const scheme of CATALOGUE.http) {
    builtins.onLoad(scheme, (exports: Http) => {
      if (isLean) {
        registry.safely(scheme, () => patchLean(scheme, exports));
        return patchOnFirstCall(exports, ['request', 'get'], (standIn) => upstream(scheme, standIn));
      }
      if (given) upstream(scheme, exports);
      if (guards.isolatesRequests) patchServer(exports.Server.prototype, guards);
    });
  }
}
