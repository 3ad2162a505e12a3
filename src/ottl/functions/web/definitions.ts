import { createRequire } from 'node:module';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { urlAttributes } from './url-attributes.ts';

const require = createRequire(import.meta.url);

export const webFunctions: FunctionDefinition[] = [
  defineFunction({
    name: 'URL',
    // The Collector names this argument `u_r_i`.
    parameters: { uRI: 'string' },
    summary:
      'The parts of a URL as a map of `url.*` attributes: scheme, domain, port, path, extension, query, fragment and user.',
    example: { rule: 'URL("https://shop.example:8443/cart?id=7")["url.path"]', result: '"/cart"' },
    compile:
      ({ uRI }) =>
      (frame) =>
        urlAttributes(uRI(frame)),
  }),
  defineFunction({
    name: 'UserAgent',
    parameters: { userAgent: 'string' },
    summary:
      'A map of `user_agent.name`, `user_agent.version`, `user_agent.original`, `os.name` and `os.version`.',
    example: { rule: 'UserAgent("curl/8.5.0")["user_agent.version"]', result: '"8.5.0"' },
    compile({ userAgent }) {
      const { userAgentAttributes } =
        require('./user-agent.lazy.ts') as typeof import('./user-agent.lazy.ts');
      return (frame) => userAgentAttributes(userAgent(frame));
    },
  }),
];
