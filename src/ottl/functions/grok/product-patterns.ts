// Named patterns for syslog, and for the logs of Apache, HAProxy, databases and other languages.
import { either, optional, orDash, raw } from './pattern-parts.ts';

const bracketed = (pattern: string): string => raw`\[${pattern}\]`;
const MESSAGE = '%{GREEDYDATA:message}';
const HTTP_VERSION = optional(' HTTP/%{NUMBER:http.version}');
const EITHER_TIMESTAMP = either('%{SYSLOGTIMESTAMP:timestamp}', '%{TIMESTAMP_ISO8601:timestamp}');

const SYSLOG = {
  PROG: raw`[!-Z\\^-~]+`,
  SYSLOGPROG: `%{PROG}${optional(bracketed(raw`\d+`))}`,
  SYSLOGHOST: '%{IPORHOST}',
  SYSLOGFACILITY: '<%{NONNEGINT}.%{NONNEGINT}>',
  SYSLOGBASE: `%{SYSLOGTIMESTAMP:timestamp} ${optional('%{SYSLOGFACILITY} ')}%{SYSLOGHOST:host.name} %{SYSLOGPROG}:`,
  SYSLOGBASE2:
    EITHER_TIMESTAMP +
    [' %{SYSLOGFACILITY}', ' %{SYSLOGHOST:host.name}', ' %{SYSLOGPROG}:'].map(optional).join(''),
  SYSLOGLINE: `%{SYSLOGBASE2} ${MESSAGE}`,
  SYSLOGPAMSESSION: [
    '%{SYSLOGBASE}',
    raw`%{GREEDYDATA:message}%{WORD:system.auth.pam.module}\(%{DATA:system.auth.pam.origin}\):`,
    'session %{WORD:system.auth.pam.session_state}',
    `for user %{USERNAME:user.name}${optional(' by %{GREEDYDATA}')}`,
  ].join(' '),
  CRON_ACTION: '[ A-Z]+',
  CRONLOG: raw`%{SYSLOGBASE} \(%{USER:user.name}\) %{CRON_ACTION:system.cron.action} \(%{DATA:message}\)`,
  SYSLOG5424PRINTASCII: '[[:graph:]]+',
  SYSLOG5424PRI: '<%{NONNEGINT:log.syslog.priority:int}>',
  SYSLOG5424SD: `${bracketed('%{DATA}')}+`,
  SYSLOG5424BASE: [
    '%{SYSLOG5424PRI}%{NONNEGINT:system.syslog.version}',
    orDash('%{TIMESTAMP_ISO8601:timestamp}'),
    orDash('%{IPORHOST:host.name}'),
    orDash('%{SYSLOG5424PRINTASCII:process.command}'),
    orDash('%{POSINT:process.pid:int}'),
    orDash('%{SYSLOG5424PRINTASCII:event.code}'),
    `${orDash('%{SYSLOG5424SD:system.syslog.structured_data}')}?`,
  ].join(' +'),
  SYSLOG5424LINE: `%{SYSLOG5424BASE} +${MESSAGE}`,
};

const APACHE = {
  HTTPDUSER: '%{EMAILADDRESS}|%{USER}',
  HTTPDERROR_DATE: '%{DAY} %{MONTH} %{MONTHDAY} %{TIME} %{YEAR}',
  HTTPD_COMMONLOG: [
    '%{IPORHOST:source.address}',
    orDash('%{HTTPDUSER:apache.access.user.identity}'),
    orDash('%{HTTPDUSER:user.name}'),
    bracketed('%{HTTPDATE:timestamp}'),
    `"${either(`%{WORD:http.request.method} %{NOTSPACE:url.original}${HTTP_VERSION}`, '%{DATA}')}"`,
    orDash('%{INT:http.response.status_code:int}'),
    orDash('%{INT:http.response.body.size:long}'),
  ].join(' '),
  HTTPD_COMBINEDLOG: `%{HTTPD_COMMONLOG} "${orDash('%{DATA:http.request.referrer}')}" "${orDash('%{DATA:user_agent.original}')}"`,
  COMMONAPACHELOG: '%{HTTPD_COMMONLOG}',
  COMBINEDAPACHELOG: '%{HTTPD_COMBINEDLOG}',
  HTTPD20_ERRORLOG: [
    bracketed('%{HTTPDERROR_DATE:timestamp}'),
    bracketed('%{LOGLEVEL:log.level}'),
    optional(`${bracketed('client %{IPORHOST:source.address}')} `) + MESSAGE,
  ].join(' '),
  HTTPD24_ERRORLOG: [
    bracketed('%{HTTPDERROR_DATE:timestamp}'),
    ` ${bracketed('%{WORD:apache.error.module}?:%{LOGLEVEL:log.level}')}`,
    ` ${bracketed(`pid %{POSINT:process.pid:long}${optional(':tid %{INT:process.thread.id:int}')}`)}`,
    optional(raw` \(%{POSINT:apache.error.proxy.error.code}\)?%{DATA:apache.error.proxy.error.message}:`),
    optional(` ${bracketed(`client %{IPORHOST:source.address}${optional(':%{POSINT:source.port:int}')}`)}`),
    optional(' %{DATA:error.code}:'),
    ` ${MESSAGE}`,
  ].join(''),
  HTTPD_ERRORLOG: '%{HTTPD20_ERRORLOG}|%{HTTPD24_ERRORLOG}',
};

const haproxyInts = (...fields: string[]): string =>
  fields.map((field) => `%{INT:haproxy.${field}:int}`).join('/');
const haproxyTimers = (...fields: string[]): string =>
  fields.map((field) => either('-1', haproxyInts(field))).join('/');
const HAPROXY_SYSLOG = `${EITHER_TIMESTAMP} %{IPORHOST:host.name} %{SYSLOGPROG}:`;
const HAPROXY_ROUTE = [
  '%{IP:source.address}:%{INT:source.port:int}',
  bracketed('%{HAPROXYDATE:haproxy.request_date}'),
  '%{NOTSPACE:haproxy.frontend_name}',
  `%{NOTSPACE:haproxy.backend_name}/${either('<NOSRV>', '%{NOTSPACE:haproxy.server_name}')}`,
].join(' ');
const HAPROXY_LOAD = [
  '%{NOTSPACE:haproxy.termination_state}',
  haproxyInts(...['active', 'frontend', 'backend', 'server', 'retries'].map((name) => `connections.${name}`)),
  haproxyInts('server_queue', 'backend_queue'),
].join(' ');
const HAPROXY_HEADERS = raw` \{%{HAPROXYCAPTUREDREQUESTHEADERS}\}${optional(raw` \{%{HAPROXYCAPTUREDRESPONSEHEADERS}\}`)}`;

const HAPROXY = {
  HAPROXYTIME: raw`\b%{HOUR}:%{MINUTE}${optional(':%{SECOND}')}\b`,
  HAPROXYDATE: '%{MONTHDAY}/%{MONTH}/%{YEAR}:%{HAPROXYTIME}.%{INT}',
  HAPROXYCAPTUREDREQUESTHEADERS: '%{DATA:haproxy.http.request.captured_headers}',
  HAPROXYCAPTUREDRESPONSEHEADERS: '%{DATA:haproxy.http.response.captured_headers}',
  HAPROXYURI: [
    '%{URIPROTO:url.scheme}://',
    `%{USER:url.username}${optional(':[^@]*')}@`,
    `%{IPORHOST:url.domain}${optional(':%{POSINT:url.port:int}')}`,
    `%{URIPATH:url.path}${optional(raw`\?%{URIQUERY:url.query}`)}`,
  ]
    .map(optional)
    .join(''),
  HAPROXYHTTPREQUESTLINE: either(
    '<BADREQ>',
    `%{WORD:http.request.method} %{HAPROXYURI:url.original}${HTTP_VERSION}`,
  ),
  HAPROXYHTTPBASE: [
    HAPROXY_ROUTE,
    `${haproxyTimers('http.request.time_wait_ms', 'total_waiting_time_ms', 'connection_wait_time_ms', 'http.request.time_wait_without_data_ms')}/%{NOTSPACE:haproxy.total_time_ms}`,
    '%{INT:http.response.status_code:int} %{INT:source.bytes:long}',
    orDash('%{DATA:haproxy.http.request.captured_cookie}'),
    orDash('%{DATA:haproxy.http.response.captured_cookie}'),
    HAPROXY_LOAD + optional(HAPROXY_HEADERS) + optional(' "%{HAPROXYHTTPREQUESTLINE}"?'),
  ].join(' '),
  HAPROXYHTTP: `${HAPROXY_SYSLOG} %{HAPROXYHTTPBASE}`,
  HAPROXYTCP: [
    HAPROXY_SYSLOG,
    HAPROXY_ROUTE,
    `${haproxyTimers('total_waiting_time_ms', 'connection_wait_time_ms')}/%{NOTSPACE:haproxy.total_time_ms}`,
    '%{INT:source.bytes:long}',
    HAPROXY_LOAD,
  ].join(' '),
};

const DATABASES = {
  POSTGRESQL: [
    '%{DATESTAMP:timestamp} %{TZ:event.timezone} %{DATA:user.name}',
    '%{GREEDYDATA:postgresql.log.connection_id} %{POSINT:process.pid:int}',
  ].join(' '),
  REDISTIMESTAMP: '%{MONTHDAY} %{MONTH} %{TIME}',
  REDISLOG: raw`${bracketed('%{POSINT:process.pid:int}')} %{REDISTIMESTAMP:timestamp} \*`,
  REDISMONLOG: [
    '%{NUMBER:timestamp}',
    bracketed('%{INT:redis.database.id} %{IP:client.address}:%{POSINT:client.port:int}'),
    raw`"%{WORD:redis.command.name}"\s?%{GREEDYDATA:redis.command.args}`,
  ].join(' '),
  MONGO_LOG: `%{SYSLOGTIMESTAMP:timestamp} ${bracketed('%{WORD:db.mongodb.component}')} ${MESSAGE}`,
  MONGO3_SEVERITY: raw`\w`,
  MONGO3_COMPONENT: '%{WORD}',
  MONGO3_LOG: [
    '%{TIMESTAMP_ISO8601:timestamp} %{MONGO3_SEVERITY:log.level}',
    `${orDash('%{MONGO3_COMPONENT:db.mongodb.component}')}%{SPACE}${optional(bracketed('%{DATA:db.mongodb.context}'))}`,
    MESSAGE,
  ].join(' '),
};

const JAVA_NAME = raw`[[:alpha:]$_][\w$]*`;

const LANGUAGES = {
  JAVACLASS: raw`${JAVA_NAME}(?:\.${JAVA_NAME})*`,
  JAVAFILE: raw`[\w$. -]+`,
  JAVAMETHOD: either('<init>', '<clinit>', JAVA_NAME),
  JAVALOGMESSAGE: '.*',
  JAVASTACKTRACEPART: [
    raw`%{SPACE}at %{JAVACLASS:java.log.origin.class.name}\.%{JAVAMETHOD:log.origin.function}`,
    raw`\(%{JAVAFILE:log.origin.file.name}${optional(':%{INT:log.origin.file.line:int}')}\)`,
  ].join(''),
  RUBY_LOGLEVEL: 'DEBUG|INFO|WARN|ERROR|FATAL',
  RUBY_LOGGER: [
    `[DIWEF], ${bracketed('%{TIMESTAMP_ISO8601:timestamp} #%{POSINT:process.pid:int}')}`,
    ` *%{RUBY_LOGLEVEL:log.level} -- +%{DATA:process.command}: ${MESSAGE}`,
  ].join(''),
};

export const PRODUCT_PATTERNS: Record<string, string> = {
  ...SYSLOG,
  ...APACHE,
  ...HAPROXY,
  ...DATABASES,
  ...LANGUAGES,
};
