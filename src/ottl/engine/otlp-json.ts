// Users of the engine need a way to get records, but a rule in an app should not wait for it to load.
import { createRequire } from 'node:module';

type Codec = typeof import('./otlp-json.lazy.ts');

const require = createRequire(import.meta.url);
const codec = (): Codec => require('./otlp-json.lazy.ts') as Codec;

export const fromOtlpJson = ((text, signal) => codec().fromOtlpJson(text, signal)) as Codec['fromOtlpJson'];
export const toOtlpJson: Codec['toOtlpJson'] = (signal, records) => codec().toOtlpJson(signal, records);
