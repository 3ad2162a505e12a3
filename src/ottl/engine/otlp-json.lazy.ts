export { fromOtlpJson, toOtlpJson } from '../../model/otlp-json/index.ts';
