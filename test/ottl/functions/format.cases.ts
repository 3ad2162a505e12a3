import { log } from '../../reference/fixtures.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const VERBS = '%v %+v %#v %T %t %d %b %o %O %x %X %#x %c %q %U %e %f %g %s %8v %-8v %08v %.2v'.split(' ');
const VALUES = [
  'nil',
  'true',
  '0',
  '-42',
  '128512',
  '9223372036854775807',
  '2.0',
  '-0.0',
  '0.000012345',
  '1234567.891',
  'Double("NaN")',
  'Double("Inf")',
  '""',
  '"é\\n\\"😀"',
  '0x41ff',
  '[1, "a", nil, 0x01]',
  'Split("a,b", ",")',
  'Duration("90m")',
  'span_id',
];
const everyVerb = (verbs: string[], value: string) =>
  `Format("${verbs.join('|')}", [${verbs.map(() => value).join(', ')}])`;

export default expressions(log, [
  ...VALUES.flatMap((value) => [VERBS.slice(0, 12), VERBS.slice(12)].map((verbs) => everyVerb(verbs, value))),
  ...['time', 'Time("2020", "%Y", "Asia/Tokyo")', 'Unix(1)'].map((value) =>
    everyVerb(['%v', '%s', '%q', '%#v', '%T', '%.10s'], value),
  ),
  ...fillIn(
    ['Format("%.0f %.1f %.2f %.0e %.3g", [@, @, @, @, @])'],
    ['0.5', '1.5', '2.5', '0.25', '0.125', '1.005', '999.9996', '1.0e21', '5.0e-324'],
  ),
  ...fillIn(
    ['Format("@", [5, 2, 3.14159])'],
    [
      '',
      '%d',
      '%d %d %f %d',
      '%',
      '%!',
      '%z',
      '100%%',
      '%[2]d %[1]d',
      '%[2]d %v',
      '%[1]d %v',
      '%[[%',
      '%[4]d',
      '%[x]d',
      '%[0]d',
      '%[',
      '%*d',
      '%-*d|',
      '%*.*f',
      '%[3]*d',
      '%.[2]*[3]f',
      '%[1]5d',
      '%.',
      '%é',
      '%w',
      '%99999999d',
    ],
  ),
  ...rules`
    Format("%s", [])
    Format("", [nil, "a"])
    Format("%5s|%-5s|%.1s|%05s", ["é", "😀", "😀b", "a"])
    Format("% x|%# x|%.1x", ["ab", "ab", "ab"])
    Format("%+q|%#q|%#U", ["é😀", "a\"b", 233])
    Format("%+d|% d|%+05d|%.3d|%8.3d|%.0d|%#o|%#b", [5, 5, -5, 5, 5, 0, 8, 5])
    Format("%+.1f|% .1f|%08.2f|%-8.2f|%#g|%#.0f|%G|%E", [1.0, 1.0, -1.5, 1.5, 1.5, 2.0, 1.0e-9, 1.5])
  `,
  ...differing('`Format`', {
    'HasPrefix(Format("%v", [attributes["map"]]), "{0x")': 'false',
    'Format("%d", [time])': '"%!d(time.Time=2023-11-14 22:13:20.123456789 +0000 UTC)"',
  }),
]);
