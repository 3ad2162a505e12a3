// The character sets that the Collector decodes, under their IANA names and aliases.
import { createRequire } from 'node:module';
import { decodeUtf8 } from '../runtime/utf8.ts';

const require = createRequire(import.meta.url);

type Decoder = (bytes: Buffer) => string;

/** Each row starts with a name that iconv-lite knows. */
const TABLE_CHARSETS = `
us-ascii iso-ir-6 ansi_x3.4-1968 ansi_x3.4-1986 iso_646.irv:1991 iso646-us us ibm367 cp367 csascii
iso-8859-1 iso_8859-1 iso_8859-1:1987 iso-ir-100 latin1 l1 ibm819 cp819 csisolatin1
iso-8859-2 iso_8859-2 iso_8859-2:1987 iso-ir-101 latin2 l2 csisolatin2
iso-8859-3 iso_8859-3 iso_8859-3:1988 iso-ir-109 latin3 l3 csisolatin3
iso-8859-4 iso_8859-4 iso_8859-4:1988 iso-ir-110 latin4 l4 csisolatin4
iso-8859-5 iso_8859-5 iso_8859-5:1988 iso-ir-144 cyrillic csisolatincyrillic
iso-8859-6 iso_8859-6 iso_8859-6:1987 iso-ir-127 ecma-114 asmo-708 arabic csisolatinarabic iso-8859-6-e iso-8859-6-i
iso-8859-7 iso_8859-7 iso_8859-7:1987 iso-ir-126 elot_928 ecma-118 greek greek8 csisolatingreek
iso-8859-8 iso_8859-8 iso_8859-8:1988 iso-ir-138 hebrew csisolatinhebrew iso-8859-8-e iso-8859-8-i
iso-8859-9 iso_8859-9 iso_8859-9:1989 iso-ir-148 latin5 l5 csisolatin5
iso-8859-10 iso_8859-10:1992 iso-ir-157 latin6 l6 csisolatin6
iso-8859-13 csiso885913
iso-8859-14 iso_8859-14 iso_8859-14:1998 iso-ir-199 latin8 l8 iso-celtic csiso885914
iso-8859-15 iso_8859-15 latin-9 csiso885915
iso-8859-16 iso_8859-16 iso_8859-16:2001 iso-ir-226 latin10 l10 csiso885916
cp437 ibm437 437 cspc8codepage437
cp850 ibm850 850 cspc850multilingual
cp852 ibm852 852 cspcp852
cp855 ibm855 855 csibm855
cp858 ibm00858 ccsid00858 cp00858 csibm00858
cp860 ibm860 860 csibm860
cp862 ibm862 862 cspc862latinhebrew
cp863 ibm863 863 csibm863
cp865 ibm865 865 csibm865
cp866 ibm866 866 csibm866
koi8-r cskoi8r
koi8-u cskoi8u
macroman macintosh mac csmacintosh
shift_jis ms_kanji csshiftjis
euc-jp cseucpkdfmtjapanese
euc-kr cseuckr
gbk cp936 ms936 windows-936 csgbk
gb18030 csgb18030
big5 csbig5`;
const ICONV_ONLY_NAMES = new Set(['cp858', 'macroman']);
const WINDOWS_CODE_PAGE = /^(?:windows-|cswindows)(874|125[0-8])$/;
/** Go leaves the control codes 80 to 9F undefined in these. */
const WITHOUT_HIGH_CONTROLS = /^iso-8859-(?![19]$)/;

const utf8: Decoder = (bytes) => bytes.toString();
const standard =
  (label: string): Decoder =>
  (bytes) =>
    new TextDecoder(label, { ignoreBOM: true }).decode(bytes);

function utf16WithMark(bytes: Buffer): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be').decode(bytes);
}

/** The Collector's own names come before IANA's: its `ascii` is UTF-8, and its `utf-16` is little-endian. */
const BUILT_IN = new Map<string, Decoder>([
  ...['', 'utf-8', 'utf8', 'csutf8', 'ascii', 'us-ascii'].map((name) => [name, utf8] as const),
  ...['nop', 'utf-8-raw', 'utf8-raw'].map((name) => [name, decodeUtf8] as const),
  ...['utf-16', 'utf16', 'utf-16le', 'csutf16le'].map((name) => [name, standard('utf-16le')] as const),
  ...['utf-16be', 'csutf16be'].map((name) => [name, standard('utf-16be')] as const),
  ...['iso-2022-jp', 'csiso2022jp'].map((name) => [name, standard('iso-2022-jp')] as const),
  ['csutf16', utf16WithMark],
]);

export function findCharset(given: string): Decoder | undefined {
  const name = given.trim().toLowerCase();
  const builtIn = BUILT_IN.get(name);
  if (builtIn) return builtIn;

  const codePage = WINDOWS_CODE_PAGE.exec(name)?.[1];
  const rows = TABLE_CHARSETS.split('\n').map((row) => row.split(' '));
  const table = codePage ? `cp${codePage}` : rows.find((row) => row.includes(name))?.[0];
  if (table === undefined || ICONV_ONLY_NAMES.has(name)) return undefined;
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  const decode: Decoder = (bytes) => iconv.decode(bytes, table, { stripBOM: false });
  return WITHOUT_HIGH_CONTROLS.test(table)
    ? (bytes) => decode(bytes).replace(/[\x80-\x9f]/g, '\ufffd')
    : decode;
}
