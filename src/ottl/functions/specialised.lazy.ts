import type { FunctionDefinition } from '../runtime/definition.ts';
import { extractGrokPatterns } from './grok/definition.ts';
import { logFormatFunctions } from './log-formats/definitions.ts';
import { aggregateFunctions } from './metrics/aggregate.ts';
import { convertFunctions } from './metrics/convert.ts';
import { exponentialToExplicit } from './metrics/exponential-to-explicit.ts';
import { extractFunctions } from './metrics/extract.ts';
import { hasAttributeFunctions } from './metrics/has-attribute.ts';
import { mergeHistogramBuckets } from './metrics/merge-buckets.ts';
import { summaryFunctions } from './metrics/summaries.ts';
import { setSemconvSpanName } from './semconv-span-name.ts';
import { webFunctions } from './web/definitions.ts';
import { xmlFunctions } from './xml/definitions.ts';

/** XML, grok, URLs, user agents, and the processors' own functions. */
export const specialisedFunctions: readonly FunctionDefinition[] = [
  ...xmlFunctions,
  extractGrokPatterns,
  ...webFunctions,
  ...logFormatFunctions,
  setSemconvSpanName,
  ...convertFunctions,
  ...extractFunctions,
  ...summaryFunctions,
  ...aggregateFunctions,
  exponentialToExplicit,
  mergeHistogramBuckets,
  ...hasAttributeFunctions,
];
