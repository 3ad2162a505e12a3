import { activeValidSpan, boundKeyFinder, idFields, resolveKeys, type LogKeys } from './ids.ts';

type Mixin<Logger> = (mergeObject: object, level: number, logger: Logger) => object;

export interface TraceMixinOptions<Logger = unknown> {
  /** Field names in place of `trace_id`, `span_id` and `trace_flags`. */
  logKeys?: Partial<LogKeys>;
  /** Your own mixin. It gets all of pino's arguments, and its result is copied, never changed. */
  mixin?: Mixin<Logger>;
}

/** Makes a pino `mixin` that adds the active span's ids. It needs no module hook, so it works in a bundle. */
export function traceMixin<Logger = unknown>(
  options: TraceMixinOptions<Logger> = {},
): (mergeObject?: object, level?: number, logger?: Logger) => object {
  const keys = resolveKeys(options.logKeys);
  const findBound = boundKeyFinder(keys);
  const { mixin } = options;
  let bindingsSymbol: symbol | undefined;

  return (mergeObject, level, logger) => {
    const span = activeValidSpan();
    const fields = span ? idFields(span, keys) : {};
    if (span && logger) {
      // Found on the logger, since a bundle's copy of pino cannot be imported.
      const symbols = logger as Record<symbol, string | undefined>;
      if (!bindingsSymbol || !(bindingsSymbol in symbols)) {
        bindingsSymbol = Object.getOwnPropertySymbols(logger).find(
          (key) => key.description === 'pino.chindings',
        );
      }
      for (const key of findBound((bindingsSymbol && symbols[bindingsSymbol]) ?? '')) delete fields[key];
    }
    return mixin ? Object.assign(fields, mixin(mergeObject!, level!, logger!)) : fields;
  };
}
