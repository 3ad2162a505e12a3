import { fileCases, lines } from './file-cases.ts';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const padded = '  one \t\r\n\ttwo\r\r\n \n\n\u00a0three\u00a0\f\n last ';
const trace = lines('before', 'START one', '  at a', '', 'START two START', '  at b');
const numbered = 'include_file_record_number: true\ninclude_file_record_offset: true';
const header = `header:
  pattern: '^#'
  metadata_operators: [{type: regex_parser, regex: '^#(?P<key>\\w+): (?P<value>.*)$'}]`;

export default fileCases([
  ['plain lines', 'include_file_name: true', lines('one', 'two', 'three')],
  ['start_at end skips what is there', 'start_at: end', lines('old')],
  ['a last line with no newline', '', 'one\ntwo'],
  ['force_flush_period 0 keeps a partial line', 'force_flush_period: 0s', 'one\ntwo'],
  ['whitespace is trimmed', '', padded],
  ['preserve_leading_whitespaces', 'preserve_leading_whitespaces: true', padded],
  ['preserve_trailing_whitespaces', 'preserve_trailing_whitespaces: true', padded],
  [
    'all whitespace preserved',
    'preserve_leading_whitespaces: true\npreserve_trailing_whitespaces: true',
    padded,
  ],
  ['a lone carriage return ends no line', '', 'one\rtwo\n'],
  ['record numbers and offsets', numbered, 'één\r\n\n  two\nthree'],
  [
    'path attributes',
    'include_file_path: true\ninclude_file_name_resolved: true\ninclude_file_path_resolved: true\ninclude_file_permissions: true',
    lines('one'),
  ],
  [
    'static attributes and resource',
    'attributes: {team: core, a.b: c}\nresource: {service.name: nginx}',
    lines('one'),
  ],
  [
    'expressions in static attributes',
    `attributes: {stage: 'is EXPR(env("FILELOG_STAGE")) or EXPR(env("FILELOG_UNSET"))!', copy: 'EXPR(body)'}\nresource: {stage: 'EXPR(env("FILELOG_STAGE"))'}`,
    lines('one'),
  ],
  [
    'a static attribute named like a file attribute',
    'include_file_name: true\nattributes: {log.file.name: mine}',
    lines('one'),
  ],
  [
    'a static attribute that fails',
    `attributes: {a: 'EXPR(attributes.no)'}`,
    lines('one'),
    { row: 'filelog: a failing `EXPR()`', ours: '{body = "one"}' },
  ],
  [
    'a static attribute that reads a file attribute',
    `include_file_name: true\nattributes: {a: 'EXPR(attributes["log.file.name"] ?? "none")'}\nresource: {r: 'EXPR(attributes["log.file.name"] ?? "none")'}`,
    lines('one'),
  ],
  ['a number as a static attribute', 'attributes: {port: 80}', lines('one')],
  [
    'globs',
    `include: ['DIR/*.log', 'DIR/a/**/x?.{txt,out}', 'DIR/[bc]/(1).txt']\nexclude: ['DIR/skip*', '**/deep/*.out']\ninclude_file_path: true`,
    Object.fromEntries(
      [
        'top.log',
        '.hidden.log',
        'skip.log',
        'UPPER.LOG',
        'a/no.log',
        'a/x1.txt',
        'a/deep/x2.txt',
        'a/deep/x3.out',
        'a/x4.out',
        'a/x55.txt',
        'b/(1).txt',
        'c/1.txt',
        'dir.log/inner',
      ].map((name) => [name, lines(name)]),
    ),
  ],
  [
    'exclude is about files, not the folders that they are in',
    `exclude: ['**/*debug*', 'DIR/*', 'DIR/old/**', 'DIR/{a,b/c}/[!0-9x]?.log', 'DIR/(é)+/**/y.log']`,
    Object.fromEntries(
      [
        'top',
        'debug-shop/one',
        'shop/debug',
        'old/deep/two',
        'older/three',
        'a/k1',
        'a/11',
        'b/c/k2',
        'b/k3',
        '(é)+/y',
        '(é)+/z',
      ].map((name) => [`${name}.log`, lines(name)]),
    ),
  ],
  [
    'patterns with no wildcard',
    `include: [DIR/a.log, DIR/b.log, DIR/absent.log, DIR/folder]\nexclude: [DIR/b.*]`,
    { 'a.log': lines('a'), 'b.log': lines('b'), 'folder/c.log': lines('c') },
  ],
  [
    "the Helm chart's preset for container logs",
    `include: [DIR/pods/*/*/*.log]
exclude: [DIR/pods/shop_web*_*/collector/*.log]
retry_on_failure: {enabled: true}
include_file_path: true
operators: [{type: container, id: container-parser, max_log_size: 102400}]`,
    {
      'pods/shop_web-1_0a1b/collector/0.log': lines('2026-01-02T10:00:00.1Z stdout F own'),
      'pods/shop_web-1_0a1b/app/0.log': lines(
        '2026-01-02T10:00:00.1Z stdout P pa',
        '2026-01-02T10:00:00.2Z stdout F id',
      ),
    },
  ],
  ['a file that two patterns match', `include: ['DIR/*.log', 'DIR/app.*']`, lines('one')],
  ['identical files are read once', '', { 'a.log': lines('same'), 'b.log': lines('same') }],
  ['a file that starts like a shorter one', '', { 'a.log': lines('same'), 'b.log': lines('same', 'more') }],
  [
    'more files than max_concurrent_files',
    'max_concurrent_files: 2',
    Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`${n}.log`, `file ${n}\nend ${n}`])),
  ],
  ['max_concurrent_files 1', 'max_concurrent_files: 1', { 'a.log': lines('a'), 'b.log': lines('b') }],
  ['line_start_pattern', `multiline: {line_start_pattern: '^START'}\n${numbered}`, trace],
  ['line_start_pattern inside a line', `multiline: {line_start_pattern: 'START'}`, trace],
  [
    'line_start_pattern omitted',
    `multiline: {line_start_pattern: '^START ', omit_pattern: true}`,
    trace + lines('START three'),
  ],
  ['line_start_pattern that never matches', `multiline: {line_start_pattern: '^NEVER'}`, trace],
  [
    'line_start_pattern after blank lines',
    `multiline: {line_start_pattern: '^S'}\n${numbered}`,
    '\n\nS1\nS2\n',
  ],
  ['line_start_pattern on neighbours', `multiline: {line_start_pattern: 'S'}`, 'SSSaSSb\n'],
  [
    'line_start_pattern anchored on neighbours',
    `multiline: {line_start_pattern: '^\\d'}`,
    '123 a\n4\n5\n6 b\n',
  ],
  [
    'line_start_pattern with whitespace preserved',
    `multiline: {line_start_pattern: '^START'}\npreserve_trailing_whitespaces: true`,
    trace,
  ],
  [
    'line_start_pattern over CRLF and invalid bytes',
    `multiline: {line_start_pattern: '^S'}\n${numbered}`,
    Buffer.concat([Buffer.from('S é\r\n x'), hex('ff e2 82'), Buffer.from('\r\nS two\r\nS 3\r\n')]),
  ],
  [
    'line_end_pattern',
    `multiline: {line_end_pattern: 'END$'}\n${numbered}`,
    lines('a', 'b END', 'c END d', 'END', 'rest'),
  ],
  ['line_end_pattern omitted', `multiline: {line_end_pattern: ';', omit_pattern: true}`, 'a;b\nc;;d;\n'],
  [
    'line_end_pattern at the end of the file',
    `multiline: {line_end_pattern: ';', omit_pattern: true}\nforce_flush_period: 0s`,
    'a;b;',
  ],
  [
    'line_end_pattern just before the end of the file',
    `multiline: {line_end_pattern: ';'}\nforce_flush_period: 0s`,
    'a;b;\n',
  ],
  [
    'max_log_size splits',
    `max_log_size: 10\n${numbered}`,
    lines('short', '0123456789abcdefghijKLM', '0123456789', '012345678', 'after'),
  ],
  ['max_log_size splits a character', 'max_log_size: 5', lines('abcdéfg')],
  [
    'max_log_size truncates',
    `max_log_size: 10\nmax_log_size_behavior: truncate\n${numbered}`,
    lines('short', '0123456789abcdefghijKLM', '0123456789', 'after'),
  ],
  [
    'max_log_size with a start pattern',
    `max_log_size: 12\nmultiline: {line_start_pattern: '^S'}`,
    lines('S 1', 'S 2345', '6789abcdefghijklmnopq', 'S 3'),
  ],
  [
    'max_log_size truncates with a start pattern',
    `max_log_size: 12\nmax_log_size_behavior: truncate\nmultiline: {line_start_pattern: '^S'}`,
    lines('S 1', 'S 2345', '6789abcdefghijklmnopq', 'S 3'),
  ],
  ['max_log_size with a unit', 'max_log_size: 0.01kb\nfingerprint_size: 1KiB', lines('0123456789abc')],
  ['max_log_size 0', 'max_log_size: 0', lines('one')],
  ['invalid utf-8', '', hex('61 ff 62 0a e2 82 63 0a f0 9f 98 0a ed a0 80 0a c0 af 0a 00 64 0a')],
  [
    'utf-8 with a byte-order mark',
    '',
    lines('\ufeffone', 'two'),
    { row: 'filelog: byte-order marks', ours: '{body = "one"} {body = "two"}' },
  ],
  [
    'utf-16 with a byte-order mark and no encoding',
    '',
    utf16le('\ufeffa\n'),
    { row: 'filelog: byte-order marks', ours: '{body = "a"}' },
  ],
  ['utf-8-raw', 'encoding: utf-8-raw', lines('één')],
  ['utf-16le', `encoding: utf-16le\n${numbered}`, utf16le('één 😀\r\ntwo\nlast')],
  ['utf-16be', 'encoding: UTF-16BE', utf16be('één 😀\r\ntwo\nlast')],
  ['utf-16', 'encoding: utf-16', utf16le('one\ntwo\n')],
  [
    'utf-16le with a byte-order mark',
    'encoding: utf-16le',
    utf16le('\ufeffone\ntwo\n'),
    { row: 'filelog: byte-order marks', ours: '{body = "one"} {body = "two"}' },
  ],
  [
    'utf-16le with padding',
    'encoding: utf-16le',
    utf16le(' one \ntwo\n'),
    { row: 'filelog: UTF-16', ours: '{body = "one"} {body = "two"}' },
  ],
  [
    'utf-16le with the bytes of a newline across two characters',
    'encoding: utf-16le',
    utf16le('a\u0a41\u4e00b\n'),
    { row: 'filelog: UTF-16', ours: '{body = "a\u0a41\u4e00b"}' },
  ],
  ['utf-16le with a lone surrogate', 'encoding: utf-16le', utf16le('a\ud800b\n')],
  [
    'utf-16le with a start pattern',
    `encoding: utf-16le\nmultiline: {line_start_pattern: '^START'}`,
    utf16le(trace),
    {
      row: 'filelog: UTF-16',
      ours: '{body = "START one\\n  at a"} {body = "START two START\\n  at b"} {body = "before"}',
    },
  ],
  ['ascii', 'encoding: ascii', hex('61 0a c3 a9 0a e9 0a')],
  ['us-ascii', 'encoding: us-ascii', hex('61 0a c3 a9 0a e9 0a')],
  ['big5', 'encoding: big5', hex('a4a4 a4e5 0d0a b35c 0a')],
  [
    'big5 with a start pattern',
    `encoding: big5\nmultiline: {line_start_pattern: '^S'}`,
    hex('53 a4a4 0a a4e5 0a 53 b35c 0a'),
  ],
  ['shift_jis', 'encoding: shift_jis', hex('93fa 967b 8cea b1 5c 0a')],
  ['euc-jp', 'encoding: euc-jp', hex('c6fc cbdc 0a')],
  ['euc-kr', 'encoding: euc-kr', hex('c7d1 b1db 0a')],
  ['gbk', 'encoding: gbk', hex('d6d0 cec4 0a')],
  ['gb18030', 'encoding: gb18030', hex('d6d0 9439fc36 0a')],
  ['iso-8859-1', 'encoding: iso-8859-1', hex('e9 80 a4 0a')],
  ['latin1', 'encoding: latin1', hex('e9 0a')],
  ['iso-8859-15', 'encoding: iso-8859-15', hex('e9 a4 0a')],
  ['windows-1252', 'encoding: windows-1252', hex('e9 80 81 0a')],
  ['windows-1251', 'encoding: windows-1251', hex('cf f0 e8 0a')],
  ['koi8-r', 'encoding: koi8-r', hex('f0 d2 c9 0a')],
  ['ibm437', 'encoding: ibm437', hex('82 c4 0a')],
  ['nop', 'encoding: nop', hex('20 61 0a ff 00 0a')],
  ['nop in chunks', `encoding: nop\nmax_log_size: 4\n${numbered}`, '0123\n56789'],
  ['header metadata', `${header}\n${numbered}`, lines('#first: 1', '#second: 2', 'one', '#third: 3', 'two')],
  ['a header that a file lacks', header, { 'a.log': lines('#k: v', 'a'), 'b.log': lines('b') }],
  ['a header line that does not parse', header, lines('#k: v', '#!', 'one')],
  [
    'a header before multiline entries',
    `${header}\nmultiline: {line_start_pattern: '^S'}`,
    '#k: v \r\nS one\r\n more\r\nS two\r\n',
  ],
  [
    'a header that names CSV columns',
    `header: {pattern: '^#', metadata_operators: [{type: regex_parser, regex: '^#(?P<columns>.*)'}]}\noperators: [{type: csv_parser, header_attribute: columns}]`,
    { 'a.log': lines('#a,b', '1,2'), 'b.log': lines('#c', '3') },
  ],
  [
    'a header operator that reads and sets file attributes',
    `include_file_name: true\nheader: {pattern: '^#', metadata_operators: [{type: add, field: attributes.seen, value: 'EXPR(attributes["log.file.name"] ?? "none")'}, {type: add, field: 'attributes["log.file.name"]', value: mine}, {type: add, field: resource.r, value: x}]}`,
    lines('#h', 'one'),
  ],
  ['a header with start_at end', `${header}\nstart_at: end`, ''],
  ['a header with no operators', `header: {pattern: '^#'}`, ''],
  ['no include', 'include: []', ''],
  ['a broken glob', `include: ['DIR/[a']`, ''],
  ['an unknown start_at', 'start_at: middle', ''],
  ['an unknown encoding', 'encoding: klingon', ''],
  ['an unknown option', 'pol_interval: 1s', ''],
  ['a fingerprint that is too small', 'fingerprint_size: 15', ''],
  ['max_concurrent_files 0', 'max_concurrent_files: 0', ''],
  ['both multiline patterns', 'multiline: {line_start_pattern: a, line_end_pattern: b}', ''],
  ['an empty multiline block', 'multiline: {omit_pattern: true}', lines('one')],
  ['multiline with nop', 'encoding: nop\nmultiline: {line_start_pattern: a}', ''],
]);
