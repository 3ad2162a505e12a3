// Named patterns for the logs of Tomcat, Squid and AWS load balancers.
import { either, optional, orDash, raw } from './pattern-parts.ts';

const CLASS = '%{JAVACLASS:java.log.origin.class.name}';
const METHOD = '%{JAVAMETHOD:log.origin.function}';
const LEVEL = '%{LOGLEVEL:log.level}';
const MESSAGE = '%{JAVALOGMESSAGE:message}';

const TOMCAT = {
  JAVATHREAD: raw`[A-Z]{2}-Processor\d+`,
  CATALINA7_DATESTAMP: '%{MONTH} %{MONTHDAY}, %{YEAR} %{HOUR}:%{MINUTE}:%{SECOND} [AP]M',
  CATALINA7_LOG: raw`%{CATALINA7_DATESTAMP:timestamp} ${CLASS}${optional(` ${METHOD}`)}\s*${optional(`${LEVEL}:`)} ${MESSAGE}`,
  CATALINA8_DATESTAMP: '%{MONTHDAY}-%{MONTH}-%{YEAR} %{HOUR}:%{MINUTE}:%{SECOND}',
  CATALINA8_LOG: raw`%{CATALINA8_DATESTAMP:timestamp} ${LEVEL} \[%{DATA:java.log.origin.thread.name}\] ${CLASS}\.${METHOD}? ${MESSAGE}`,
  CATALINA_DATESTAMP: '%{CATALINA8_DATESTAMP}|%{CATALINA7_DATESTAMP}',
  CATALINALOG: '%{CATALINA8_LOG}|%{CATALINA7_LOG}',
  TOMCAT7_LOG: '%{CATALINA7_LOG}',
  TOMCAT8_LOG: '%{CATALINA8_LOG}',
  TOMCATLEGACY_DATESTAMP: `%{YEAR}-%{MONTHNUM}-%{MONTHDAY} %{HOUR}:%{MINUTE}:%{SECOND}${optional(' %{ISO8601_TIMEZONE}')}`,
  TOMCATLEGACY_LOG: raw`%{TOMCATLEGACY_DATESTAMP:timestamp} \| ${LEVEL} \| ${CLASS} - ${MESSAGE}`,
  TOMCAT_DATESTAMP: '%{CATALINA8_DATESTAMP}|%{CATALINA7_DATESTAMP}|%{TOMCATLEGACY_DATESTAMP}',
  TOMCATLOG: '%{TOMCAT8_LOG}|%{TOMCAT7_LOG}|%{TOMCATLEGACY_LOG}',
};

const SQUID = {
  SQUID3_STATUS: either('%{POSINT:http.response.status_code:int}', '0', '000'),
  SQUID3: [
    raw`%{NUMBER:timestamp}\s*`,
    '%{NUMBER:squid.request.duration:int}',
    '%{IP:source.address}',
    '%{WORD:event.action}/%{SQUID3_STATUS}',
    '%{INT:http.response.bytes:long}',
    '%{WORD:http.request.method}',
    '%{NOTSPACE:url.original}',
    orDash('%{NOTSPACE:user.name}'),
    `%{WORD:squid.hierarchy_code}/${orDash('%{IPORHOST:destination.address}')}`,
    orDash('%{NOTSPACE:http.response.mime_type}'),
  ].join(raw`\s`),
};

const elbSeconds = (stage: string): string =>
  either('-1', `%{NUMBER:aws.elb.${stage}_processing_time.sec:float}`);

const LOAD_BALANCER = {
  ELB_URIHOST: `%{IPORHOST:url.domain}${optional(':%{POSINT:url.port:int}')}`,
  ELB_URIPATHQUERY: `%{URIPATH:url.path}${optional(raw`\?%{URIQUERY:url.query}`)}`,
  ELB_URIPATHPARAM: '%{ELB_URIPATHQUERY}',
  ELB_URI: `%{URIPROTO:url.scheme}://${optional(`%{USER:url.username}${optional(':[^@]*')}@`)}%{ELB_URIHOST}?%{ELB_URIPATHQUERY}?`,
  ELB_REQUEST_LINE: `%{WORD:http.request.method} %{ELB_URI:url.original}${optional(' HTTP/%{NUMBER:http.version}')}`,
  ELB_V1_HTTP_LOG:
    [
      '%{TIMESTAMP_ISO8601:timestamp}',
      '%{NOTSPACE:aws.elb.name}',
      '%{IP:source.address}:%{INT:source.port:int}',
      orDash('%{IP:aws.elb.backend.ip}:%{INT:aws.elb.backend.port:int}'),
      ...['request', 'backend', 'response'].map(elbSeconds),
      '%{INT:http.response.status_code:int}',
      orDash('%{INT:aws.elb.backend.http.response.status_code:int}'),
      '%{INT:http.request.body.size:long}',
      '%{INT:http.response.body.size:long}',
      '"%{ELB_REQUEST_LINE}"',
    ].join(' ') +
    optional(
      ` "${orDash('%{DATA:user_agent.original}')}" ${orDash('%{NOTSPACE:tls.cipher}')} ${orDash('%{NOTSPACE:aws.elb.ssl_protocol}')}`,
    ),
  ELB_ACCESS_LOG: '%{ELB_V1_HTTP_LOG}',
};

export const SERVER_PATTERNS: Record<string, string> = { ...TOMCAT, ...SQUID, ...LOAD_BALANCER };
