/** In characters, for a document that is read and for one that is written. */
export const MAX_XML_LENGTH = 1_048_576;
export const MAX_XML_DEPTH = 128;
/** Nodes visited and text read by one XPath query. Nested predicates could otherwise take hours. */
export const MAX_XPATH_STEPS = 2_000_000;
export const MAX_XPATH_LENGTH = 2000;
export const MAX_XPATH_NESTING = 32;
