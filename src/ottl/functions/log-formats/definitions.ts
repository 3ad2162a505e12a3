import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { parseCef } from './cef.ts';
import { parseClf } from './clf.ts';
import { parseElf } from './elf.ts';
import { parseLeef } from './leef.ts';

const logParser = { contexts: ['log'], processor: 'transform', fresh: true } as const;

export const logFormatFunctions: FunctionDefinition[] = [
  defineFunction({
    ...logParser,
    name: 'ParseCEF',
    parameters: { target: 'string' },
    summary: 'A Common Event Format message as a map of its `cef.*` header fields and `cef.extensions`.',
    example: {
      rule: 'ParseCEF("CEF:0|Acme|Gate|2|77|Scan|5|act=blocked")["cef.extensions"]',
      result: '{"act": "blocked"}',
    },
    compile:
      ({ target }) =>
      (frame) =>
        parseCef(target(frame)),
  }),
  defineFunction({
    ...logParser,
    name: 'ParseCLF',
    parameters: { target: 'string', format: 'stringLiteral?' },
    summary:
      'An access log entry as a map of `clf.*` fields. The format is `clf` (the default) or `combined`.',
    example: {
      rule: String.raw`ParseCLF("::1 - - [now] \"GET / HTTP/1.1\" 404 0")["clf.status"]`,
      result: '404',
    },
    compile({ target, format = 'clf' }) {
      if (format !== 'clf' && format !== 'combined')
        throw new OttlError('the format must be "clf" or "combined"');
      return (frame) => parseClf(target(frame), format);
    },
  }),
  defineFunction({
    ...logParser,
    name: 'ParseELF',
    parameters: { target: 'string' },
    summary: 'A block of the W3C Extended Log Format as a map of its directives and `elf.entries`.',
    example: {
      rule: String.raw`ParseELF("#Version: 1.0\n#Fields: uri\n/cart")["elf.entries"]`,
      result: '[{"uri": "/cart"}]',
    },
    compile:
      ({ target }) =>
      (frame) =>
        parseElf(target(frame)),
  }),
  defineFunction({
    ...logParser,
    name: 'ParseLEEF',
    parameters: { target: 'string' },
    summary: 'A LEEF 1.0 or 2.0 message as a map of its `leef.*` header fields and `leef.attributes`.',
    example: {
      rule: 'ParseLEEF("LEEF:1.0|Acme|Gate|2|77|sev=5")["leef.attributes"]',
      result: '{"sev": "5"}',
    },
    compile:
      ({ target }) =>
      (frame) =>
        parseLeef(target(frame)),
  }),
];
