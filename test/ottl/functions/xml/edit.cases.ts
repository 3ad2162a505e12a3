import { log } from '../../../reference/fixtures.ts';
import { call, literal, NOT_STRINGS } from '../../../reference/literals.ts';
import { logFixture } from '../../../reference/otlp-builders.ts';
import { expressions } from '../../../reference/ottl-cases.ts';
import { DOCUMENTS } from './documents.ts';

const mixed = logFixture('mixed', {
  body: '<a k="1" j="2">x<b n="3">y</b><!--c--><b><![CDATA[z]]><c/></b>&amp;</a>',
});
const declared = logFixture('declared', { body: '<?xml version="1.0"?><a k="1">x<b/></a>' });
const OVERLAPPING_PATHS = ['//*', '//node()'];
const PATHS = ['/', '/a', '//b', '//@k', '//@*', '//text()', '//comment()', '/none', ...OVERLAPPING_PATHS];

const standard = (rule: string, result: string) => ({
  rule,
  differs: { row: 'XML and XPath', ours: literal(result) },
});

export default [
  ...expressions(
    log,
    DOCUMENTS.map((document) => call('RemoveXML', document, '/none')),
  ),
  ...expressions(
    [mixed, declared],
    PATHS.flatMap((path) => [
      ...(OVERLAPPING_PATHS.includes(path) ? [] : [`GetXML(body, "${path}")`]),
      `RemoveXML(body, "${path}")`,
      `InsertXML(body, "${path}", "<new/>")`,
      `ConvertAttributesToElementsXML(body, "${path}")`,
      `ConvertTextToElementsXML(body, "${path}")`,
    ]),
  ),
  ...expressions(mixed, [
    'ConvertAttributesToElementsXML(body)',
    'ConvertTextToElementsXML(body)',
    'ConvertTextToElementsXML(body, element_name = "text")',
    'ConvertTextToElementsXML(body, x_path = "/a/b", element_name = "")',
    'ConvertTextToElementsXML(body, "")',
    'ConvertAttributesToElementsXML(body, "")',
    'InsertXML(body, "/a/b[1]", "")',
    'InsertXML(body, "/a/b[1]", "text")',
    'InsertXML(body, "/a/b[1]", "<p/><q>1</q>")',
    'InsertXML(body, "/a/b[1]", "<p/>tail")',
    'InsertXML(body, "/a/b[1]", "<?xml version=\\"1.0\\"?><p/>")',
    'InsertXML(body, "/a/b[1]", "<p>")',
    'InsertXML(body, "/none", "<p>")',
    'InsertXML(body, "/a/b[1]", nil)',
    'InsertXML(body, "/a/b[1]", 1)',
    'InsertXML(target = body, x_path = "/a/b[2]/c", sub_document = body)',
    'ParseSimplifiedXML(ConvertTextToElementsXML(ConvertAttributesToElementsXML(body)))',
    ...['GetXML', 'RemoveXML', 'ConvertAttributesToElementsXML', 'ConvertTextToElementsXML'].flatMap(
      (name) => [`${name}(body, "/a[")`, `${name}(body, body)`, `${name}(body, 1)`],
    ),
    'GetXML(body, "")',
    'GetXML(body)',
    'Format("%T %T", [ParseXML(body), ParseSimplifiedXML(body)])',
    'InsertXML(body, "!", "<p/>")',
  ]),
  ...expressions(log, [
    ...[
      '',
      'text',
      '<a/><b/>',
      '<a> x <b/> </a>',
      '<a>x<!--c--></a>',
      '<a>x<![CDATA[y]]></a>',
      '<a>x</a>y',
      '<a>x<b>y<c/></b></a>',
    ].map((document) => call('ConvertTextToElementsXML', document)),
    ...['', '<a k=""/>', '<a k="&lt;"/>', '<p:a xmlns:p="urn:p" xmlns="urn:d" p:k="1" xml:lang="en"/>'].map(
      (document) => call('ConvertAttributesToElementsXML', document),
    ),
    call('InsertXML', '', '/', '<a/>'),
    {
      rule: call('GetXML', '<a><b/></a>', '/a/b]'),
      differs: { row: 'Text after an XPath', ours: 'load error' },
    },
    {
      rule: call('RemoveXML', '<?xml version="1.0" junk?><a/>', '/a'),
      differs: { row: 'Malformed XML declarations', ours: literal('<?xml version="1.0" junk?>') },
    },
    call('GetXML', '', '/a'),
    call('GetXML', '<a k="&lt;&quot;"/>', '/a/@k'),
    call('GetXML', '<a> x <b> </b></a>', '//text()'),
    call('GetXML', '<a><![CDATA[<b>]]></a>', '/a/text()'),
    standard(
      call('RemoveXML', '<a xmlns:p="urn:p" p:k="1" k="2"/>', '/a/@p:k'),
      '<a xmlns:p="urn:p" k="2"></a>',
    ),
    standard(call('GetXML', '<a><b/>x</a>', '//*'), '<a><b></b>x</a><b></b>'),
    standard(call('GetXML', '<a xmlns:p="urn:x" xmlns:q="urn:x"><p:b/></a>', '/a/*'), '<p:b></p:b>'),
    standard(
      call('RemoveXML', '<a><b><c k="1"/></b><b><c k="2"/></b></a>', '//c[@k][1]'),
      '<a><b></b><b></b></a>',
    ),
    standard(call('GetXML', '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', '/a/text()'), 'é'),
    call('RemoveXML', '<a xmlns:p="urn:p" p:k="1" k="2"/>', '/a/@k'),
    call('RemoveXML', '<a><b>secret 1</b><b>fine</b></a>', "//*[contains(text(), 'secret')]"),
    ...NOT_STRINGS.flatMap((value) => [
      `GetXML(${value}, "/a")`,
      `RemoveXML(${value}, "/a")`,
      `InsertXML(${value}, "/a", "<b/>")`,
      `ConvertAttributesToElementsXML(${value})`,
      `ConvertTextToElementsXML(${value})`,
    ]),
  ]),
];
