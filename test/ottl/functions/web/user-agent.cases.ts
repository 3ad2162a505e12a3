import { log } from '../../../reference/fixtures.ts';
import { call, NOT_STRINGS } from '../../../reference/literals.ts';
import { expressions } from '../../../reference/ottl-cases.ts';

const webKit = (system: string, rest: string): string =>
  `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) ${rest}`;
const WINDOWS = 'Windows NT 10.0; Win64; x64';
const CHROME = 'Chrome/124.0.6367.91 Safari/537.36';
const IPHONE = 'iPhone; CPU iPhone OS 17_4_1 like Mac OS X';

const AGENTS = [
  '',
  'unheard of',
  'é/1.0',
  'curl/8.5.0',
  'Wget/1.21.4',
  'python-requests/2.31.0',
  'Go-http-client/2.0',
  'okhttp/4.12.0',
  'axios/1.6.8',
  'node',
  'undici',
  'PostmanRuntime/7.37.3',
  'kube-probe/1.29',
  'ELB-HealthChecker/2.0',
  'Prometheus/2.51.0',
  'Java/21.0.2',
  'Apache-HttpClient/4.5.14 (Java/17.0.9)',
  'aws-sdk-go/1.50.0 (go1.21.6; linux; amd64)',
  'Dalvik/2.1.0 (Linux; U; Android 13; Pixel 7 Build/TQ3A)',
  'Shop/4.2 CFNetwork/1240.0.4 Darwin/20.6.0',
  'Mozilla/5.0 (compatible; Googlebot/2.1; +http://bot.test/)',
  'Mozilla/5.0 (compatible; bingbot/2.0)',
  'Slackbot-LinkExpanding 1.0',
  'facebookexternalhit/1.1',
  'Mozilla/5.0 (X11; Ubuntu; Linux x86_64; rv:125.0) Gecko/20100101 Firefox/125.0',
  'Mozilla/5.0 (Android 14; Mobile; rv:125.0) Gecko/125.0 Firefox/125.0',
  'Mozilla/5.0 (Windows NT 6.1; Trident/7.0; rv:11.0) like Gecko',
  'Mozilla/4.0 (compatible; MSIE 8.0; Windows NT 5.1)',
  'Mozilla/5.0 (Windows NT 6.3; rv:100.0) Gecko/20100101 Firefox/100.0',
  webKit(WINDOWS, CHROME),
  webKit(WINDOWS, `${CHROME} Edg/124.0.2478.67`),
  webKit(WINDOWS, `${CHROME} OPR/109.0.0.0`),
  webKit(WINDOWS, `Shop/1.2.3 ${CHROME} Electron/30.0.1`),
  webKit('Macintosh; Intel Mac OS X 10_15_7', 'Version/17.4.1 Safari/605.1.15'),
  webKit('X11; CrOS x86_64 14541.0.0', CHROME),
  webKit('X11; Linux x86_64', `Headless${CHROME}`),
  webKit(IPHONE, 'Version/17.4.1 Mobile/15E148 Safari/604.1'),
  webKit(IPHONE, 'CriOS/124.0.6367.88 Mobile/15E148 Safari/604.1'),
  webKit(IPHONE, 'Mobile/15E148'),
  webKit(IPHONE, 'Mobile/15E148 Instagram 327.0.0.30.93'),
  webKit('Linux; Android 10; K', 'Chrome/124.0.0.0 Mobile Safari/537.36'),
  webKit('Linux; Android 14; SM-S918B', 'SamsungBrowser/24.0 Chrome/117.0.0.0 Mobile Safari/537.36'),
  webKit('Linux; Android 8.1.0; X; wv', 'Version/4.0 Chrome/120.0.1.2 Mobile Safari/537.36'),
  'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.0)',
];

export default expressions(
  log,
  [
    ...AGENTS.map((agent) => call('UserAgent', agent)),
    ...NOT_STRINGS.map((value) => `UserAgent(${value})`),
    'UserAgent(user_agent = body)',
    'Format("%T", [UserAgent(body)])',
    {
      rule: `${call('UserAgent', webKit(WINDOWS, `${CHROME} Ddg/17.4`))}["user_agent.name"]`,
      differs: { row: 'User agents', ours: '"Chrome"' },
    },
  ],
  { unordered: true },
);
