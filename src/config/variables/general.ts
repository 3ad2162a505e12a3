import { attributePairs } from './pairs.ts';
import { boolean, listOf, oneOf, text, variable } from './types.ts';

const DETECTORS = [
  'env',
  'host',
  'os',
  'process',
  'serviceinstance',
  'container',
  'commandargs',
  'aws',
  'gcp',
  'azure',
  'alibaba',
  'all',
  'none',
] as const;
export type DetectorName = (typeof DETECTORS)[number];

export const generalVariables = {
  OTEL_SDK_DISABLED: variable(boolean, false, 'Turns everything off, and loads next to nothing.'),
  OTEL_SERVICE_NAME: variable(text, undefined, '`service.name`.', "the app's package.json name"),
  OTEL_RESOURCE_ATTRIBUTES: variable(attributePairs, {}, 'Resource attributes; they win over detected ones.'),
  OTEL_NODE_RESOURCE_DETECTORS: variable(
    listOf(oneOf(...DETECTORS)),
    ['env', 'host', 'os', 'process', 'serviceinstance', 'container'],
    'The cloud detectors use the network. `commandargs` adds `process.command_args`, which can hold secrets; `all` is everything but that.',
  ),
  OTEL_LOG_LEVEL: variable(
    oneOf('none', 'error', 'warn', 'info', 'debug', 'verbose', 'all'),
    undefined,
    "Prints the API's and the instrumentations' diagnostics to stderr. `none` silences our own warnings too.",
    'our warnings only',
  ),
  OTEL_CONFIG_FILE: variable(text, undefined, 'A [declarative configuration](fitting-in.md) file.'),
  OTEL_NODE_STRICT: variable(boolean, false, 'A configuration error ends the process with code 1.'),
};
