import { log } from '../../../reference/fixtures.ts';
import { call, NOT_STRINGS } from '../../../reference/literals.ts';
import { expressions } from '../../../reference/ottl-cases.ts';
import { DOCUMENTS } from './documents.ts';

export default ['ParseXML', 'ParseSimplifiedXML'].flatMap((name) =>
  expressions(log, [
    ...DOCUMENTS.map((document) => call(name, document)),
    ...NOT_STRINGS.map((value) => `${name}(${value})`),
    `${name}()`,
  ]),
);
