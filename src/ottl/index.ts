export type { LogRecord } from '../model/log.ts';
export type { MetricRecord } from '../model/metric.ts';
export type { SpanRecord } from '../model/span.ts';
export { type Value, type ValueMap, WholeDouble } from '../model/value.ts';
export {
  compileConditions,
  compileExpression,
  type Conditions,
  type ValueExpression,
} from './engine/conditions.ts';
export { registerFunction, type UserFunction } from './engine/library.ts';
export { type CompileOptions, type ErrorMode, inferContext } from './engine/load.ts';
export { fromOtlpJson, toOtlpJson } from './engine/otlp-json.ts';
export { compileStatements, type StatementOptions, type Statements } from './engine/statements.ts';
export type { Getter, ParameterKind, Target } from './runtime/definition.ts';
export { OttlRuntimeError } from './runtime/errors.ts';
export type { ContextName, Frame } from './runtime/frame.ts';
export { Duration, type OttlValue, Time } from './runtime/values.ts';
export { OttlLoadError } from './syntax/load-error.ts';
