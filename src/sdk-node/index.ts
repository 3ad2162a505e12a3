export type { Rules } from '../bootstrap/rules-in-code.ts';
export type { NodeSdkOptions, RuledOptions } from './options.ts';
export { withRules } from './with-rules.ts';
