export { fromOtlpJson, fromOtlpObject, type SignalRecords } from './read.ts';
export { toOtlpJson } from './write.ts';
