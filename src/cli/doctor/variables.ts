import type { EffectiveConfig } from '../../config/declarative/index.ts';
import { unknownVariables, type Config } from '../../config/index.ts';
import { VARIABLES, type VariableName } from '../../config/variables/index.ts';
import { headerPairs } from '../../config/variables/pairs.ts';
import type { Variable } from '../../config/variables/types.ts';
import { failure, note, warning, type Finding } from './finding.ts';

const ALWAYS_SHOWN: readonly VariableName[] = [
  'OTEL_SERVICE_NAME',
  'OTEL_TRACES_SAMPLER',
  'OTEL_PROPAGATORS',
  'OTEL_TRACES_EXPORTER',
  'OTEL_LOGS_EXPORTER',
  'OTEL_METRICS_EXPORTER',
];

/** Every variable that is set, and the defaults of the main ones or of `all`. A configuration file replaces those. */
export function examineVariables(config: EffectiveConfig, all: boolean): Finding[] {
  const { given, values, env, warnings, errors, file } = config;
  const variables = (Object.keys(VARIABLES) as VariableName[]).flatMap((name) => {
    if (given.has(name) && env[name] && !(file && name === 'OTEL_PROPAGATORS'))
      return `${name} = ${showGiven(name, config)} (environment)`;
    const showsDefault = !values.OTEL_CONFIG_FILE && (all || ALWAYS_SHOWN.includes(name));
    return showsDefault ? `${name} = ${showDefault(name)} (default)` : [];
  });
  return [
    ...variables.map(note),
    ...(file?.summary ?? []).map((text) => note(`${maskUrls(text)} (${file?.path})`)),
    ...[...(file?.notices ?? []), ...unknownVariables(env)].map(warning),
    ...[...warnings, ...errors].map((text) => failure(maskUrls(text))),
    ...(values.OTEL_SDK_DISABLED
      ? [
          failure(
            'The SDK is disabled, by OTEL_SDK_DISABLED or the configuration file, so the app records nothing.',
          ),
        ]
      : []),
  ];
}

export function maskHeaders(headers: object): string {
  // A base64 token with no name before it reads as a name whose value is the padding.
  return Object.entries(headers)
    .map(([name, value]) => (/^=?$/.test(String(value)) ? '***' : `${name}=***`))
    .join(',');
}

/** Hides the user, password and query of each URL in the text. */
export function maskUrls(text: string): string {
  return text.replace(/(:\/\/)[^/\s]*@/g, '$1***@').replace(/(:\/\/[^?\s]*\?)[^\s"]*/g, '$1***');
}

function showGiven(name: VariableName, { values, env }: Config): string {
  const { type } = VARIABLES[name] as Variable<unknown>;
  const text = env[name]!.trim();
  if (type === headerPairs) return maskHeaders(values[name] as object);
  if (text.includes('-----BEGIN ')) return '***';
  // An endpoint may lack its scheme.
  return type.secret && !text.includes('://') ? maskUrls(`://${text}`).slice(3) : maskUrls(text);
}

function showDefault(name: VariableName): string {
  const { default: value, defaultText } = VARIABLES[name] as Variable<unknown>;
  if (defaultText) return defaultText.replaceAll('`', '');
  const isEmpty = value === undefined || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  if (isEmpty) return 'unset';
  return typeof value === 'object' && !Array.isArray(value) ? JSON.stringify(value) : String(value);
}
