import { exportVariables } from './export.ts';
import { generalVariables } from './general.ts';
import { guardVariables } from './guards.ts';
import { instrumentationVariables } from './instrumentation.ts';
import { interopVariables } from './interop.ts';
import { limitVariables } from './limits.ts';
import { otlpSignalVariables, otlpVariables } from './otlp.ts';
import { ruleVariables } from './rules.ts';

/** By their heading in docs/configuration.md, whose tables are generated from this. */
export const VARIABLE_GROUPS = {
  General: generalVariables,
  Rules: ruleVariables,
  'OTLP export': otlpVariables,
  'Exporters and batching': exportVariables,
  'Sampling, propagation and logs': interopVariables,
  Instrumentation: instrumentationVariables,
  'Context guards': guardVariables,
  Limits: limitVariables,
};

export const VARIABLES = {
  ...generalVariables,
  ...ruleVariables,
  ...otlpVariables,
  ...otlpSignalVariables,
  ...exportVariables,
  ...interopVariables,
  ...instrumentationVariables,
  ...guardVariables,
  ...limitVariables,
};

export type VariableName = keyof typeof VARIABLES;
export type Values = { readonly [Name in VariableName]: (typeof VARIABLES)[Name]['default'] };
