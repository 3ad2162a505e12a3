export { attributesToElements, getNodes, insertNodes, removeNodes, textToElements } from './edit.ts';
export { toDetailedMap, toSimplifiedMap } from './to-map.ts';
export { compileXPath } from './xpath/compile.ts';
