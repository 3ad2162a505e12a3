import { log } from '../../reference/fixtures.ts';
import { logFixture } from '../../reference/otlp-builders.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const HASHES = 'MD5 SHA1 SHA256 SHA512 FNV Murmur3Hash Murmur3Hash128 XXH3 XXH128'.split(' ');
/** XXH3 takes another path after each of 3, 8, 16, 128 and 240 bytes, and works in blocks of 1024. */
const LENGTHS = [
  1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 32, 33, 64, 65, 96, 97, 128, 129, 159, 160, 240, 241, 256, 1023, 1024,
  1025, 2049,
];
const long = logFixture('long', {
  body: Array.from({ length: 700 }, (_, index) => `${index * index}é`).join(''),
});
const VARIANTS = ['base64', 'base64-raw', 'base64-url', 'base64-raw-url'];
const CHARSETS =
  'nop utf-8 UTF8 utf-8-raw ascii us-ascii us utf-16 UTF-16BE UTF-16LE csUTF16 ISO-8859-1 latin1 ISO_8859-2 ISO-8859-5 greek ISO-8859-9 latin-9 ISO-8859-16 IBM437 cp850 IBM00858 IBM866 KOI8-R KOI8-U macintosh windows-874 windows-1250 windows-1251 windows-1252 cp1252 cp858 latin9 sjis UTF-32 UTF-7 GB2312 BASE64 constructor'.split(
    ' ',
  );

export default [
  ...expressions(
    long,
    fillIn(
      ['[FNV(@), Murmur3Hash(@), Murmur3Hash128(@), XXH3(@), XXH128(@)]'],
      LENGTHS.map((length) => `Substring(body, 5, ${length})`),
    ),
  ),
  ...expressions(log, [
    ...fillIn(
      HASHES.map((name) => `${name}(@)`),
      ['""', '"é😀"'],
    ),
    ...fillIn(
      VARIANTS.map((variant) => `Base64Encode("@", "${variant}")`),
      ['', 'a', 'ok?>', 'é~~~'],
    ),
    ...fillIn(
      VARIANTS.map((variant) => `Decode("@", "${variant}")`),
      ['', 'YQ', 'YQ=', 'YQ==', 'Y\\nR==\\r\\n', 'YQ==YQ==', 'Y', 'Y Q==', 'b2s/', 'b2s_', '/w=='],
    ),
    ...fillIn(['Hex(Decode(0x6181c3a9e4, "@"))'], CHARSETS),
    ...fillIn(
      ['IsInCIDR("@", ["10.0.0.9/12", "fd00::/9"])'],
      [
        '10.15.255.255',
        '10.16.0.0',
        '::ffff:10.0.0.1',
        'fd7f::1',
        'fd80::',
        'FD00:0:0:0:0:0:1.2.3.4',
        'fd00::1%eth0',
        'fd00::1::2',
        '010.0.0.1',
        '10.0.0',
        '10.0.0.256',
        ' 10.0.0.1',
        '',
      ],
    ),
    ...fillIn(
      ['IsInCIDR("10.0.0.1", ["@"])'],
      [
        '0.0.0.0/0',
        '::/0',
        '10.0.0.1/32',
        '10.0.0.1/33',
        '10.0.0.1',
        '10.0.0.0/08',
        '::ffff:10.0.0.0/104',
        '::ffff:10.0.0.0/8',
      ],
    ),
    ...fillIn(
      ['CommunityID("10.0.0.2", 8, "10.0.0.1", 0, "@")'],
      ['TCP', 'UDP', 'SCTP', 'ICMP', 'ICMP6', 'RSVP', 'tcp', ''],
    ),
    ...rules`
      Base64Encode("a", "hex")
      Decode(0x93fa967b, "Shift_JIS")
      Decode(0xc6fccbdc, "EUC-JP")
      Decode(0x1b2442467c4b5c1b2842, "ISO-2022-JP")
      Decode(0xc7d1b1db, "EUC-KR")
      Decode(0xd6d0cec4, "GBK")
      Decode(0x949fc436, "GB18030")
      Decode(0xa4a4a4e5, "Big5")
      Hex(Decode(0xfffe6100, "utf-16"))
      Hex(Decode(0xfffe6100, "csUTF16"))
      Hex(Decode(0xefbbbf61e28261eda080, "utf-8"))
      IsInCIDR("10.0.0.1", [])
      IsInCIDR("10.0.0.1", ["10.0.0.0/8", body])
      IsInCIDR("no address", [body])
      IsInCIDR("10.0.0.1", ["no network", Coalesce(["10.0.0.0/8"])])
      IsInCIDR("10.0.0.1", [Coalesce(["10.0.0.0/8"]), "no network"])
      CommunityID("10.0.0.1", 443, "10.0.0.2", 50000)
      CommunityID("10.0.0.2", 50000, "10.0.0.1", 443)
      CommunityID("10.0.0.1", 2, "10.0.0.1", 1, seed = 65535)
      CommunityID("fe80::2", 1, "fe80::1", 2, "UDP", 7)
      CommunityID("1.2.3.4", 1, "::1", 2)
      CommunityID("1.2.3.4", 1, "2001:db8::1", 2)
      CommunityID("::ffff:1.2.3.4", 1, "1.2.3.5", 2)
      CommunityID("1.2.3.4", 65536, "1.2.3.5", 2)
      CommunityID("1.2.3.4", 1, "1.2.3.5", -1)
      CommunityID("1.2.3.4", 1, "1.2.3.5", 2, seed = 65536)
      CommunityID(source_i_p = "1.2.3.4", source_port = 1, destination_i_p = "1.2.3.5", destination_port = 2)
      IsMatch(UUID(), "^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$")
      IsMatch(UUIDv7(), "^[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$")
      When(() => UUID() != UUID() and UUIDv7() < UUIDv7(), "in order", "not in order")
    `,
    ...differing('`Decode`', {
      'Decode(0xc1, "IBM037")': 'load error',
      'Decode("a", "HZ-GB-2312")': 'load error',
    }),
  ]),
];
