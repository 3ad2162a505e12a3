import { createRequire } from 'node:module';
import path from 'node:path';
import type { Document } from 'yaml';

const require = createRequire(import.meta.url);

export interface SchemaError {
  readonly instancePath: string;
  readonly message: string;
  readonly params: { additionalProperty?: string; allowedValues?: unknown[] };
}

// The package's public reader takes only a UTF-8 file, passes over syntax errors and gives no line numbers.
// So we call its two steps ourselves, which is why its version is pinned.
const folder = path.dirname(require.resolve('@opentelemetry/configuration'));

/** Reads `process.env`, and changes the document in place. */
export const { substituteEnvVars } = require(path.join(folder, 'utils.cjs')) as {
  substituteEnvVars(document: Document): void;
};

const { default: validate } = require(path.join(folder, 'generated/validator.cjs')) as {
  default: ((model: unknown) => boolean) & { errors: SchemaError[] };
};

export function schemaErrors(model: unknown): SchemaError[] {
  return validate(model) ? [] : validate.errors;
}
