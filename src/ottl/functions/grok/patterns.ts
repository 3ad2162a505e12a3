import { GENERAL_PATTERNS } from './general-patterns.ts';
import { PRODUCT_PATTERNS } from './product-patterns.ts';
import { SERVER_PATTERNS } from './server-patterns.ts';

export const NAMED_PATTERNS: Record<string, string> = {
  ...GENERAL_PATTERNS,
  ...PRODUCT_PATTERNS,
  ...SERVER_PATTERNS,
};
