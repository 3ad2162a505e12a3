// Each function, given nil and values of the wrong type, as literals and from the record.
import { log } from '../../reference/fixtures.ts';
import { expressions, statements } from '../../reference/ottl-cases.ts';
import { fillIn } from './rules.ts';

const attribute = (key: string) => `attributes["${key}"]`;
const words = (text: string) => text.trim().split(/\s+/);

const SOME_TYPES = ['nil', '1.5', ...words('missing int string map').map(attribute)];
const EVERY_TYPE = [
  ...words('nil 7 "7" 2.0 true 0x01 [1] {"a":1} time Duration("90m") span_id Split("a,b",",")'),
  ...words('missing string int double whole bool bytes list map empty').map(attribute),
];

const POLYMORPHIC = words(
  'String Int Double Bool Hex Len IsEmpty IsList IsString IsInt IsDouble IsBool IsMap Sort',
);
const UNARY = words(`
  Log IsValidLuhn Keys Values SliceToMap ParseJSON ParseKeyValue ToKeyValueString ToValidUTF8 Trim Base64Encode
  ToLowerCase ToUpperCase ToSnakeCase ToCamelCase MD5 SHA1 SHA256 SHA512 FNV Murmur3Hash Murmur3Hash128 XXH3 XXH128
  Year Month Day Weekday Hour Minute Second Nanosecond UnixSeconds UnixMilli UnixMicro UnixNano
  Hours Minutes Seconds Milliseconds Microseconds Nanoseconds`);

const CONVERTERS = [
  ...UNARY.map((name) => `${name}(@)`),
  ...words('HasPrefix HasSuffix TrimPrefix TrimSuffix Split Index').flatMap((name) => [
    `${name}(@, "H")`,
    `${name}(body, @)`,
  ]),
  ...words('SpanID TraceID ProfileID').map((name) => `Format("%v", [${name}(@)])`),
  ...words('All Any Filter Find MapEach').flatMap((name) => [
    `${name}(@, (k, v) => true)`,
    `${name}([1], (k, v) => @)`,
  ]),
  'MapKeys(@, (k, v) => k)',
  'MapKeys({"a": 1}, (k, v) => @)',
  'Reduce(@, 0, (n, k, v) => n + 1)',
  'Reduce([], @, (n, k, v) => 1)',
  'When(() => @, 1, 2)',
  'Coalesce([@, "fallback"])',
  'Concat(@, "-")',
  'Concat(["a", "b"], @)',
  'ContainsValue(@, 1)',
  'ContainsValue([nil, 42], @)',
  'ConvertCase(@, "upper")',
  'ConvertCase(body, @)',
  'Base64Encode(body, @)',
  'Decode(@, "utf-8")',
  'Decode(body, @)',
  'ExtractPatterns(@, "(?P<first>.)")',
  'ExtractPatterns(body, @)',
  'Format(@, [])',
  'Format("%v", @)',
  'FormatTime(@, "%Y")',
  'FormatTime(time, @)',
  'IsInCIDR(@, ["10.0.0.0/8"])',
  'IsInCIDR("10.0.0.1", [@])',
  'CommunityID(@, 1, "10.0.0.2", 2)',
  'CommunityID("10.0.0.1", @, "10.0.0.2", 2)',
  'CommunityID("10.0.0.1", 1, "10.0.0.2", 2, @)',
  'CommunityID("10.0.0.1", 1, "10.0.0.2", 2, "UDP", @)',
  'Nanoseconds(Duration(@))',
  'ParseCSV(@, "a,b")["a"]',
  'Len(ParseCSV("1,2", @))',
  'ParseInt(@, 10)',
  'ParseInt("10", @)',
  'ParseSeverity(@, {"low": [{"range": {"min": 0, "max": 99}}]})',
  'ParseSeverity("a", @)',
  'Substring(@, 0, 2)',
  'Substring(body, @, 2)',
  'Substring(body, 0, @)',
  'UnixNano(Time(@, "%Y"))',
  'UnixNano(TruncateTime(@, Duration("1s")))',
  'UnixNano(TruncateTime(time, @))',
  'UnixNano(Unix(@))',
  'UnixNano(Unix(1, @))',
];

const EDITORS = [
  'append(@, 1)',
  'append(attributes["list"], @)',
  'clear(@)',
  'delete_index(@, 0)',
  'delete_index(attributes["list"], @)',
  'delete_index(attributes["list"], 0, @)',
  'delete_key(@, "b")',
  'delete_key(attributes, @)',
  'delete_matching_keys(@, "b")',
  'delete_matching_keys(attributes, @)',
  'keep_matching_keys(@, "b")',
  'keep_matching_keys(attributes, @)',
  'keep_keys(@, ["b"])',
  'keep_keys(attributes, @)',
  'keep_keys(attributes, [@])',
  'flatten(@)',
  'flatten(attributes, @)',
  'limit(@, 1, [])',
  'limit(attributes, @, [])',
  'merge_maps(@, {"z": 1}, "upsert")',
  'merge_maps(attributes, @, "upsert")',
  'replace_match(@, "*", "x")',
  'replace_match(body, @, "x")',
  'replace_match(body, "*", @)',
  'replace_all_matches(@, "*", "x")',
  'replace_all_matches(attributes, @, "x")',
  'replace_pattern(@, "l", "x")',
  'replace_pattern(body, @, "x")',
  'replace_pattern(body, "e", @)',
  'replace_pattern(body, "e", "x", SHA1, @)',
  'replace_all_patterns(@, "key", "b", "x")',
  'replace_all_patterns(attributes, "value", @, "x")',
  'replace_all_patterns(attributes, "value", "l", @)',
  'stringify_all(@)',
  'truncate_all(@, 1)',
  'truncate_all(attributes, @)',
];

export default [
  ...expressions(log, fillIn([...POLYMORPHIC.map((name) => `${name}(@)`), 'Concat([@], "")'], EVERY_TYPE)),
  ...expressions(log, fillIn(CONVERTERS, SOME_TYPES)),
  ...statements(log, fillIn(EDITORS, SOME_TYPES)),
];
