import { log } from '../../reference/fixtures.ts';
import { call, literal } from '../../reference/literals.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const shown = (time: string) => `Format("%v", [${time}])`;

/** Each line is the arguments of Time. */
const READINGS = `
2023-01-05T03:04:05.123456789Z|%Y-%m-%dT%H:%M:%S.%sZ
2023-1-5 3:4:5|%F %T
2023-01-05   03:04:05|%F %T
2023-01-0503:04:05|%F %T
2023-  1-\t5|%F
20230102030405|%Y%m%d%H%M%S
2023112|%Y%m%d
23|%Y
69|%y
68|%y
3|%y
01/05/2023|%D
1/5/23|%x
2023 3:04:05 pm|%Y %r
2023 03:04:05 PM|%Y %r
2023 12 AM|%Y %I %p
2023 12 pm|%Y %l %P
2023 13|%Y %I
2023 24:00|%Y %R
2023 60|%Y %S
2023 05,123|%Y %S
2023 05.123456789123|%Y %S.%L
2023 05|%Y %S.%f
2023 05.|%Y %S.%L
2023 05:123|%Y %S:%L
2023 Z|%Y %z
2023 +01|%Y %z
2023 -0130|%Y %z
2023 +01:30|%Y %z
2023 +013015|%Y %z
2023 +2500|%Y %z
2023 +01|%Y %i
2023 +01:30|%Y %j
2023 Z|%Y %j
2023 +01:30:15|%Y %k
2023 +013015|%Y %w
2023 UTC|%Y %Z
2023 GMT|%Y %Z
2023 GMT+3|%Y %Z
2023 EST|%Y %Z
2023 HST|%Y %Z
2023 PST|%Y %Z
2023 IST|%Y %Z
2023 MET|%Y %Z
2023 PRC|%Y %Z
2023-07 CET|%Y-%m %Z
2023 +0000 EST|%Y %z %Z
2023 +0100 XYZ|%Y %z %Z
2023 +0000 PST|%Y %z %Z
2023 jan mon|%Y %b %a
2023 January|%Y %h
Friday, MARCH 3 2023|%A, %B %e %Y
Mon Jan  2 15:04:05 2006|%c
2023 11 9|%Y %q %g
2023  1|%Y %o
2023-02-29|%F
2024-02-29|%F
1900-02-29|%F
9999-12-31|%F
2023%\t1|%Y%%%t%m
2023 Feb|%Y Jan
2023_05|%Y_%d
2023 7|%Y 7
2023 x|%Y %Q
2023 %|%Y %
2023|
|%Y
2023 |%Y
2023-07 PST|%Y-%m %Z|America/Los_Angeles
2023-07 PDT|%Y-%m %Z|America/Los_Angeles
2023-07 EST|%Y-%m %Z|America/Los_Angeles
2023-07 GMT|%Y-%m %Z|Europe/London
2023 JST|%Y %Z|Asia/Tokyo
2023 -03|%Y %Z|America/Sao_Paulo
2023-07 -0700|%Y-%m %z|America/Los_Angeles
2023 +0000|%Y %z|Europe/London
2023 +0000|%Y %z|Asia/Tokyo
2023-07Z|%Y-%mZ|America/Los_Angeles
2023-03-12 02:30|%F %R|America/Los_Angeles
2023-11-05 01:30|%F %R|America/Los_Angeles
2023-03-26 02:30|%F %R|Europe/Berlin
2023-10-29 02:30|%F %R|Europe/Berlin
2023-10-01 02:15|%F %R|Australia/Lord_Howe
1800|%Y|Europe/Berlin
2023|%Y|Asia/Kolkata
2023|%Y|Asia/Kathmandu
2023|%Y|Etc/GMT+5
2023|%Y|Local
2023|%Y|europe/berlin
2023|%Y|+01:00
2023|%Y|Mars/Olympus
giovedì ott 3 2024|%A %h %e %Y||it
3 marzo 2002 2:03:04 p.m.|%d %B %Y %r|America/New_York|es-ES
févr. 2024|%b %Y||fr
February 2024|%B %Y||fr
января 2024|%B %Y||ru
Mo. MÄRZ 2024|%a %B %Y||de
3月 2024 午後 3|%B %Y %p %I||ja
sábado março 2024|%A %B %Y||pt-BR
2023 3 pm|%Y %I %p||en
Pazartesi 2024|%A %Y||tr
tháng 11 2024|%B %Y||vi
十一月 2024|%B %Y||zh
2023|%Y|Pacific/Apia
2023-07|%Y-%m|Europe/Jersey
2023|%Y||
2023|%Y||xx
2023|%Y||en-us
2023|%Y||en-XX`;

const PARTS =
  'Year Month Day Weekday Hour Minute Second Nanosecond UnixSeconds UnixMilli UnixMicro UnixNano'.split(' ');
const INSTANTS = [
  'time',
  'Unix(-1, 1)',
  'Unix(253402300800)',
  'Unix(-62198755200)',
  'Time("2024-02-29 23:59:59.5", "%F %T", "Pacific/Auckland")',
];
const DURATIONS = [
  '0',
  '-0',
  '1',
  '',
  '1ns',
  '1us',
  '1µs',
  '1μs',
  '+1.5ms',
  '-1h2m3.000000004s',
  '.5s',
  '5.s',
  '.s',
  '1d',
  '1 s',
  '1H',
  '0.3333333333333333333333h',
  '2562047h47m16.854775807s',
  '2562047h47m16.854775808s',
  '-9223372036854775808ns',
];

export default expressions(log, [
  ...READINGS.slice(1)
    .split('\n')
    .map((line) => shown(call('Time', ...line.split('|')))),
  ...fillIn(
    ['FormatTime(Time("2023-02-03 04:05:06.0120 -0330", "%F %T %z"), "%@")'],
    [...'YymoqbhBdegaAHIlpPMSLzZijkwDxFTXrRnt%cQ', 'S.%L', 'S.%f', 'S,%s', 'S%L', ''],
  ),
  ...fillIn(
    PARTS.map((name) => `${name}(@)`),
    INSTANTS,
  ),
  ...fillIn(
    [
      shown('TruncateTime(time, Duration("@"))'),
      shown('TruncateTime(Time("1960-05-05 05:05", "%F %R", "Asia/Kolkata"), Duration("@"))'),
    ],
    ['0', '-1s', '1ms', '7s', '1h', '168h'],
  ),
  ...fillIn(['Format("%v %d", [Duration(@), Duration(@)])'], DURATIONS.map(literal)),
  ...fillIn(
    'Hours Minutes Seconds Milliseconds Microseconds Nanoseconds'
      .split(' ')
      .map((name) => `${name}(Duration("@"))`),
    ['0', '-1999999ns', '2562047h47m16.854775807s'],
  ),
  ...differing('Space before a number', { 'Month(Time("2024: 7 02", "%Y:%m %m"))': '2' }),
  ...differing('Time zones and locales', {
    'FormatTime(Time("1943", "%Y", "America/New_York"), "%z %Z")': '"-0400 EDT"',
    'Hour(Time("2024 3 PM", "%Y %I %p", "UTC", "de"))': '15',
  }),
  ...rules`
    FormatTime(time, "")
    FormatTime(time, "2006")
    FormatTime(time, "Jan Monday PM %Y_%e %q%d")
    FormatTime(Unix(0), "%T.%L %z %I%p")
    FormatTime(Time("03-04 05", "%m-%d %H"), "%m-%d %H")
    FormatTime(Time("2023-03-26", "%F", "Europe/Berlin") + Duration("3h"), "%R %Z")
    UnixMilli(Unix(9223372036854775807))
    UnixNano(Unix(0, 1700000000123456789))
    When(() => Now() > time and Now() - Now() < Duration("1m"), "later", "earlier")
  `,
]);
