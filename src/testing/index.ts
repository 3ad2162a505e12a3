export type { Rules } from '../bootstrap/rules-in-code.ts';
export { captureTelemetry, type CapturedTelemetry } from './capture.ts';
