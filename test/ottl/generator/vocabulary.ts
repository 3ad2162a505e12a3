// The words from which rules are made. Each function's documented example adds to them.
const words = (text: string): string[] => text.trim().split(/\s+/);

export const INTS = words(
  '0 0 1 1 2 3 5 8 10 16 42 255 404 1000 1700000000 4294967296 9007199254740993 9223372036854775807',
);
export const DOUBLES = words('0.0 0.5 1.0 1.5 2.0 2.5 0.1 50.0 99.9 123456.789 1.0e21 1.0e-7 1.0e308');
export const BYTES = words(
  '0x00 0x0102ff 0x6869 0xc3a9 0x1112131415161718 0x0102030405060708090a0b0c0d0e0f10',
);
export const KEYS = words('a b c int string list map new route user host.name __proto__ 10');
export const CHARACTERS = [...'aZ019 .,:;-_=/\\"\'%$*?+|()[]{}<>&\t\néß😀'];

export const STRINGS = [
  ...'| |,|a|b|ö|😀|Hello, wörld| padded\t|GET /cart/7|camelCaseHTTPText|snake_case-2x'.split('|'),
  ...words(
    '0 -12 1.5 1e3 0x1f true F NaN 9223372036854775808 4111111111111111 0102030405060708 a=1 a.b.c <&>',
  ),
  ...KEYS,
];

export const PATTERN_PIECES =
  words(String.raw`a e l o r t . . \d \w \s \S \b ^ $ [a-m] [^,] \pL (\w+) (\d) (?P<word>[a-z]+)
  (?P<rest>.*) (a|e) (?i) (?s) | * + ? *? {2} {1,3} \. / user H ö`);

const TEMPLATES = ['', 'x', '$0', '$1', '<${1}>', '$word-$2', '$$', '$1x'];
const XPATHS = words('/a /a/b //b //@id /a/b[1] //b/text() /* //*[@id="1"] /none');
const DELIMITERS = [',', '=', ' ', ';', '|', ':', '', '&&'];
const TIME_FORMATS = [
  '%Y-%m-%d',
  '%Y-%m-%dT%H:%M:%S.%L%z',
  '%d/%b/%Y:%H:%M:%S %z',
  '%F %T',
  '%a %e %B %y %I:%M %p %Z',
  '%s',
];
const AGGREGATIONS = words('sum mean min max count median');

/** By `function.parameter`, by parameter, or by the end of the function's name for its first parameter. */
export const STRINGS_FOR: Record<string, string[]> = {
  replacement: TEMPLATES,
  replacementFormat: ['%s', '[%s]', '%s %s', '%d'],
  'replace_match.pattern': ['*', 'Hello*', 'user ? *', '{deep,b}', '[a-c]', '[!a]*'],
  'replace_all_matches.pattern': ['*', 'Hello*', 'web-?', '{deep,b}', '[a-c]', '**o*'],
  'replace_all_patterns.mode': ['key', 'value'],
  strategy: words('insert update upsert'),
  order: words('asc desc'),
  toCase: words('lower upper snake camel'),
  delimiter: DELIMITERS,
  pairDelimiter: DELIMITERS,
  headerDelimiter: DELIMITERS,
  header: ['a,b', 'a,b,c', 'a|b', 'a'],
  'ParseCSV.mode': words('strict lazyQuotes ignoreQuotes'),
  'ParseCSV.target': ['1,2', '"x,y",z', 'a,"b""c",d', 'a"b,c', '1|2'],
  'ParseKeyValue.target': ['a=1 b=2', 'a="x y" b=\'z\'', 'a:1;b:2', 'a=1  b='],
  'ParseJSON.target': [
    '{"a":{"b":[1,2.5,null]}}',
    '[1,"é\\n",true,{}]',
    '[1e400]',
    '{"a":1,"a":2}',
    '[9007199254740993]',
    '"a"',
  ],
  'Duration.duration': words('1h30m -1.5s 100us 0 2562047h 1d .5ms 1µs'),
  'Format.format': [
    '%v',
    '%s %d',
    '%5.2f|%-6s|%+d',
    '%q %x %X',
    '%t %T',
    '%08.3e %g',
    '%c %U %b %o',
    '%[2]v %%',
    '%#v',
  ],
  format: TIME_FORMATS,
  'Time.time': [
    '2024-02-29',
    '2024-03-10T02:30:00.123+0100',
    '10/Oct/2000:13:55:36 -0700',
    '2024-11-03 01:30:00',
  ],
  location: words('UTC America/New_York Asia/Kolkata Nowhere'),
  variant: words('base64 base64-raw base64-url base64-raw-url'),
  encoding: words('base64 base64-raw base64-url utf-8 utf-16le us-ascii ISO-8859-1 windows-1252'),
  'Decode.target': words('aGk= aGk b2s_Pg== é'),
  networks: words('10.0.0.0/8 0.0.0.0/0 fd00::/8 ::ffff:10.0.0.0/104'),
  'IsInCIDR.target': words('10.1.2.3 192.168.0.1 fd00::1 ::ffff:10.0.0.1'),
  sourceIP: words('1.2.3.4 9.9.9.9 fd00::1'),
  destinationIP: words('5.6.7.8 1.2.3.4 fd00::2'),
  protocol: words('TCP UDP ICMP ICMP6 SCTP'),
  'URL.': [
    'https://user:pw@example.com:8443/a%20b/c.html?x=1&y#top',
    '/cart?id=7',
    'mailto:a@example.com',
    'http://[::1]:80',
  ],
  'XML.': [
    '<a id="1"><b>x</b><b id="2">y &amp; z</b></a>',
    '<a>t<b/><!--c--><![CDATA[<]]></a>',
    '<?xml version="1.0"?><a/>',
  ],
  subDocument: ['<c/>', '<c>1</c><d/>', 'text'],
  xPath: XPATHS,
  'ExtractGrokPatterns.pattern': [
    '%{WORD:word}',
    '%{INT:number:int}',
    '%{WORD:a} %{NUMBER:b:float}',
    '%{GREEDYDATA:rest}',
  ],
  aggregationFunction: AGGREGATIONS,
  stringAggTemp: words('delta cumulative'),
  distributionFn: words('upper midpoint uniform'),
  attribute: KEYS,
  attributes: KEYS,
  priorityKeys: KEYS,
  keyPath: KEYS,
  valuePath: KEYS,
  keys: KEYS,
  key: KEYS,
};
