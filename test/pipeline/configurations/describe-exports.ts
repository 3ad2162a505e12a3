import type { Fixture } from '../../reference/otlp-builders.ts';
import { describeChanges, NOTHING, UNCHANGED, type OutcomeOptions } from '../../reference/outcome.ts';

const ENVELOPES = [
  ['span', 'resourceSpans', 'scopeSpans', 'spans'],
  ['log', 'resourceLogs', 'scopeLogs', 'logRecords'],
  ['metric', 'resourceMetrics', 'scopeMetrics', 'metrics'],
];

/** Each record as a document of its own, with what most likely identifies it. */
function splitRecords(documents: object[], [, resources, scopes, records]: string[]) {
  return documents.flatMap((document) =>
    (document[resources] ?? []).flatMap((resource) =>
      (resource[scopes] ?? []).flatMap((scope) =>
        (scope[records] ?? []).map((record) => ({
          identity: [
            record.traceId,
            record.spanId,
            record.timeUnixNano,
            record.spanId ? '' : record.name,
          ].join(),
          document: { [resources]: [{ ...resource, [scopes]: [{ ...scope, [records]: [record] }] }] },
        })),
      ),
    ),
  );
}

/**
 * What each exporter got, whatever the batching and order: `span2` is the third span of the input, and
 * what changed in it follows in braces.
 */
export function describeExports(
  inputs: Fixture[],
  exported: [string, object[]][],
  options: OutcomeOptions,
): string {
  const describe = (documents: object[]) =>
    ENVELOPES.flatMap((envelope) => {
      const originals = splitRecords(
        inputs.map(({ input }) => input),
        envelope,
      ).map((record, index) => ({ ...record, index }));
      return splitRecords(documents, envelope)
        .map(({ identity, document }) => {
          const same = originals.filter((original) => original.identity === identity);
          return (same.length > 0 ? same : originals)
            .map(({ index, document: original }) => ({
              index,
              changes: describeChanges(original, document, options),
            }))
            .reduce((best, next) => (next.changes.length < best.changes.length ? next : best));
        })
        .sort((left, right) => left.index - right.index || (left.changes < right.changes ? -1 : 1))
        .map(({ index, changes }) => `${envelope[0]}${index}${changes === UNCHANGED ? '' : `{${changes}}`}`);
    }).join(' ');
  const parts = exported
    .map(([name, documents]) => [name, describe(documents)])
    .filter(([, text]) => text !== '');
  return (
    parts
      .map((part) => part.join(': '))
      .sort()
      .join(' | ') || NOTHING
  );
}
