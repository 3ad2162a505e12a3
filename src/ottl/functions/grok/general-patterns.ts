// The named patterns that belong to no product. Which pattern refers to which shows in the results,
// so that follows the Collector as well.
import { either, optional, raw } from './pattern-parts.ts';

const HEX = '[[:xdigit:]]';
const whole = (pattern: string): string => raw`\b${pattern}\b`;
const quoted = (mark: string): string => raw`${mark}(?:\\.|[^\\${mark}])*${mark}`;
const repeated = (part: string, separator: string, count: number): string =>
  `${part}(?:${separator}${part}){${count - 1}}`;
const orShort =
  (length: number) =>
  (word: string): string =>
    word.slice(0, length) + optional(word.slice(length));
const calendarNames = (names: string): string => whole(either(...names.split(' ').map(orShort(3))));

function ipv6(): string {
  const group = `${HEX}{1,4}`;
  const ipv4 = repeated(raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`, raw`\.`, 4);
  // By the number of groups before "::". Hex groups are tried before a dotted tail.
  const shortened = [6, 5, 4, 3, 2, 1, 0].map((before) => {
    const head = before === 0 ? ':' : `(?:${group}:){${before}}`;
    const dotted = before === 6 ? ipv4 : `(?::${group}){0,${5 - before}}:${ipv4}`;
    return head + either(`(?::${group}){1,${7 - before}}`, dotted, ':');
  });
  return either(`(?:${group}:){7}${either(group, ':')}`, ...shortened) + optional('%.+');
}

const LEVELS = [
  'trace|debug|notice|alert|severe|fatal',
  orShort(3)('error'),
  ...['information', 'warning', 'critical'].map(orShort(4)),
  orShort(5)('emergency'),
];

const TEXT = {
  WORD: whole(raw`\w+`),
  NOTSPACE: raw`\S+`,
  SPACE: raw`\s*`,
  DATA: '.*?',
  GREEDYDATA: '.*',
  QUOTEDSTRING: either(quoted('"'), quoted("'")),
  QS: '%{QUOTEDSTRING}',
  BOOL: 'true|false',
  UUID: [8, 4, 4, 4, 12].map((length) => `${HEX}{${length}}`).join('-'),
  URN: raw`urn:[[:alnum:]][[:alnum:]-]{0,31}:[\w!#$'()*+,./:;=?@-]+`,
  LOGLEVEL: `(?i:${LEVELS.join('|')})`,
};

const NUMBERS = {
  INT: raw`[-+]?\d+`,
  POSINT: whole(raw`[1-9]\d*`),
  NONNEGINT: whole(raw`\d+`),
  NUMBER: '%{BASE10NUM}',
  BASE10NUM: either(raw`[-+]?\d+${optional(raw`\.\d+`)}`, raw`\.\d+`),
  BASE16NUM: `[-+]?${optional('0x')}${HEX}+`,
  BASE16FLOAT: `[-+]?${optional('0x')}${HEX}+${optional(raw`\.${HEX}*`)}`,
};

const NETWORK = {
  IPV4: repeated(raw`(?:25[0-5]|2[0-4]\d|[01]?\d\d?)`, raw`\.`, 4),
  IPV6: ipv6(),
  IP: '%{IPV6}|%{IPV4}',
  HOSTNAME: raw`\b[[:alnum:]][[:alnum:]-]{0,62}(?:\.[[:alnum:]][[:alnum:]-]{0,62})*\.?`,
  IPORHOST: '%{IP}|%{HOSTNAME}',
  HOSTPORT: '%{IPORHOST}:%{POSINT}',
  CISCOMAC: repeated(`${HEX}{4}`, raw`\.`, 3),
  WINDOWSMAC: repeated(`${HEX}{2}`, '-', 6),
  COMMONMAC: repeated(`${HEX}{2}`, ':', 6),
  MAC: '%{CISCOMAC}|%{WINDOWSMAC}|%{COMMONMAC}',
  USERNAME: raw`[\w.-]+`,
  USER: '%{USERNAME}',
  EMAILLOCALPART: raw`[[:alpha:]][\w+,./:;<=-]+`,
  EMAILADDRESS: '%{EMAILLOCALPART}@%{HOSTNAME}',
};

const LOCATIONS = {
  UNIXPATH: raw`(?:/[\w!$%+,.:@~-]+)+`,
  WINPATH: raw`[[:alpha:]]+:(?:\\[^*?\\]+)+`,
  PATH: '%{UNIXPATH}|%{WINPATH}',
  TTY: raw`/dev/${either('pts', 'tty')}\w*/?\d+`,
  URIPROTO: '[[:alpha:]][[:alnum:]+.-]+',
  URIHOST: `%{IPORHOST}${optional(':%{POSINT}')}`,
  URIPATH: raw`(?:/[\w!#$%&'()*+,.:;=@{}~-]+)+`,
  URIQUERY: raw`[\w!#$%&'()*+,./:;<=>?@\[\]{|}~-]*`,
  URIPARAM: raw`\?%{URIQUERY}`,
  URIPATHPARAM: `%{URIPATH}${optional(raw`\?%{URIQUERY}`)}`,
  URI: `%{URIPROTO}://${optional(`%{USER}${optional(':[^@]*')}@`)}%{URIHOST}${optional(`%{URIPATH}${optional(raw`\?%{URIQUERY}`)}`)}`,
};

const TIMES = {
  YEAR: raw`\d{4}|\d{2}`,
  MONTH: calendarNames(
    'January February March April May June July August September October November December',
  ),
  MONTHNUM: '1[012]|0[1-9]',
  MONTHDAY: raw`3[01]|[12]\d|0?[1-9]`,
  DAY: calendarNames('Monday Tuesday Wednesday Thursday Friday Saturday Sunday'),
  HOUR: raw`2[0-3]|[01]?\d`,
  MINUTE: raw`[0-5]\d`,
  SECOND: either('60', raw`[0-5]\d`) + optional(raw`[.,:]\d+`),
  TIME: `%{HOUR}:%{MINUTE}${optional(':%{SECOND}')}`,
  TZ: 'UTC|[ACEMP][DES]T',
  DATE_US: ['%{MONTHNUM}', '%{MONTHDAY}', '%{YEAR}'].join('[-/]'),
  DATE_EU: ['%{MONTHDAY}', '%{MONTHNUM}', '%{YEAR}'].join('[-/.]'),
  DATE: '%{DATE_US}|%{DATE_EU}',
  DATESTAMP: '%{DATE}[ -]%{TIME}',
  ISO8601_SECOND: '%{SECOND}',
  ISO8601_TIMEZONE: 'Z|[-+]%{HOUR}:?%{MINUTE}',
  TIMESTAMP_ISO8601: `%{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]%{HOUR}:?%{MINUTE}${optional(':?%{SECOND}')}%{ISO8601_TIMEZONE}?`,
  DATESTAMP_RFC822: '%{DAY} %{MONTH} %{MONTHDAY} %{YEAR} %{TIME} %{TZ}',
  DATESTAMP_RFC2822: '%{DAY}, %{MONTHDAY} %{MONTH} %{YEAR} %{TIME} %{ISO8601_TIMEZONE}',
  DATESTAMP_OTHER: '%{DAY} %{MONTH} %{MONTHDAY} %{TIME} %{TZ} %{YEAR}',
  DATESTAMP_EVENTLOG: '%{YEAR}%{MONTHNUM}%{MONTHDAY}%{HOUR}%{MINUTE}%{SECOND}',
  HTTPDATE: '%{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME} %{INT}',
  SYSLOGTIMESTAMP: '%{MONTH} +%{MONTHDAY} %{TIME}',
};

export const GENERAL_PATTERNS: Record<string, string> = {
  ...TEXT,
  ...NUMBERS,
  ...NETWORK,
  ...LOCATIONS,
  ...TIMES,
};
