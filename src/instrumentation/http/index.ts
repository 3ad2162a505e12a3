import { createRequire } from 'node:module';
import type { Guards } from '../../context/guards.ts';
import type { InstrumentationConfig } from '../selection.ts';
import { exchangeOpener } from './exchange.ts';
import { bindMessagesOf, type BindMessages } from './messages.ts';
import { STANDARD_METHODS } from './request-attributes.ts';
import { patchServer } from './server.ts';

const require = createRequire(import.meta.url);

const CLIENT_OPTIONS = new Set([
  'enabled',
  'disableOutgoingRequestInstrumentation',
  'ignoreOutgoingRequestHook',
  'startOutgoingSpanHook',
  'requireParentforOutgoingSpans',
  'redactedQueryParams',
]);

/** Our server hook has no options: any that bears on servers calls for upstream's. */
export function suitsLeanServer(config: InstrumentationConfig): boolean {
  return Object.entries(config).every(([name, value]) => value === undefined || CLIENT_OPTIONS.has(name));
}

export function leanServerPatcher(
  guards: Guards,
  knownMethods: readonly string[] | undefined,
  onFailure: (error: unknown) => void,
): (scheme: string, exports: Pick<typeof import('node:http'), 'Server'>) => void {
  let bind: BindMessages | undefined;
  return (scheme, { Server }) => {
    const http = require('node:http') as typeof import('node:http');
    bind ??= bindMessagesOf(http, guards.manager);
    patchServer(Server.prototype, guards, {
      open: exchangeOpener(scheme, knownMethods ?? STANDARD_METHODS),
      bind,
      onFailure,
    });
  };
}
