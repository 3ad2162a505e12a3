import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { didYouMean } from '../../../diagnostics/suggest.ts';
import { readRegexes, readTextMatcher, type TextMatcher } from '../match/text.ts';
import type { Summary } from './audit.ts';
import { readDatabaseSanitizer, type DatabaseSanitizer } from './database/sanitizer.ts';
import { readMask } from './mask.ts';

const SUMMARIES: Summary[] = ['debug', 'info', 'silent'];
const MAX_REMEMBERED_KEYS = 2000;
const MAX_REMEMBERED_KEY_LENGTH = 200;

export type KeyVerdict = 'ignore' | 'remove' | 'mask' | 'inspect';

export interface Rules {
  summary: Summary;
  allTypes: boolean;
  isAllowedKey: TextMatcher;
  judgeKey(key: string): KeyVerdict;
  isAllowedValue: TextMatcher;
  mask(secret: string): string;
  /** Masks each match of each blocked value. */
  maskMatches(text: string): string;
  databases: DatabaseSanitizer | undefined;
}

export function readRules(settings: Setting): Rules {
  const mask = readMask(settings);
  const blocked = readRegexes(settings.get('blocked_values').stringItems());
  const isListed = readTextMatcher(settings.get('allowed_keys').stringItems(), 'strict');
  const isAllowedKey = settings.get('allow_all_keys').boolean() ? (): boolean => true : isListed;
  return {
    isAllowedKey,
    summary: readSummary(settings.get('summary')),
    allTypes: settings.get('redact_all_types').boolean() ?? false,
    judgeKey: readKeyJudge(settings, isAllowedKey),
    isAllowedValue: readTextMatcher(settings.get('allowed_values').stringItems(), 'regexp'),
    mask,
    databases: readDatabaseSanitizer(settings.get('db_sanitizer')),
    maskMatches(text) {
      for (const regex of blocked) {
        if (regex.test(text)) text = regex.replaceAll(text, (match) => mask(match.groups[0] ?? ''));
      }
      return text;
    },
  };
}

function readSummary(setting: Setting): Summary {
  const text = setting.string();
  const summary = SUMMARIES.find((name) => name === text);
  if (text && !summary)
    setting.warn(`"${text}" is unknown, and acts as silent.${didYouMean(text, SUMMARIES)}`);
  return summary ?? 'silent';
}

function readKeyJudge(settings: Setting, isAllowed: TextMatcher): (key: string) => KeyVerdict {
  const isIgnored = readTextMatcher(settings.get('ignored_keys').stringItems(), 'strict');
  const looksIgnored = readTextMatcher(settings.get('ignored_key_patterns').stringItems(), 'regexp');
  const looksBlocked = readTextMatcher(settings.get('blocked_key_patterns').stringItems(), 'regexp');
  const judge = (key: string): KeyVerdict => {
    if (isIgnored(key) || looksIgnored(key)) return 'ignore';
    if (!isAllowed(key)) return 'remove';
    return looksBlocked(key) ? 'mask' : 'inspect';
  };
  // An app uses the same few keys over and over.
  const verdicts = new Map<string, KeyVerdict>();
  return (key) => {
    let verdict = verdicts.get(key);
    if (verdict === undefined) {
      verdict = judge(key);
      if (verdicts.size >= MAX_REMEMBERED_KEYS) verdicts.clear();
      if (key.length <= MAX_REMEMBERED_KEY_LENGTH) verdicts.set(key, verdict);
    }
    return verdict;
  };
}
