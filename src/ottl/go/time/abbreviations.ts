// Intl knows a zone's long name but seldom its abbreviation in the tz database, which is what Go reads and
// writes. Zones that are not here have a number for an abbreviation, such as -03.
const BY_LONG_NAME: Record<string, string> = {
  Alaska: 'AKST AKDT',
  Atlantic: 'AST ADT',
  'Australian Central': 'ACST ACDT',
  'Australian Eastern': 'AEST AEDT',
  'Australian Western': 'AWST AWDT',
  British: 'GMT BST',
  Central: 'CST CDT',
  'Central Africa': 'CAT',
  'Central European': 'CET CEST',
  'Central Indonesia': 'WITA',
  Chamorro: 'ChST',
  China: 'CST CDT',
  'Coordinated Universal': 'UTC',
  Cuba: 'CST CDT',
  'East Africa': 'EAT',
  Eastern: 'EST EDT',
  'Eastern European': 'EET EEST',
  'Eastern Indonesia': 'WIT',
  'Greenwich Mean': 'GMT',
  'Hawaii-Aleutian': 'HST HDT',
  'Hong Kong': 'HKT HKST',
  India: 'IST',
  Irish: 'IST',
  Israel: 'IST IDT',
  Japan: 'JST JDT',
  Korean: 'KST KDT',
  'Mexican Pacific': 'MST MDT',
  Moscow: 'MSK MSD',
  Mountain: 'MST MDT',
  'New Zealand': 'NZST NZDT',
  Newfoundland: 'NST NDT',
  Pacific: 'PST PDT',
  Pakistan: 'PKT PKST',
  Philippine: 'PST PDT',
  Samoa: 'SST',
  'American Samoa': 'SST',
  'South Africa': 'SAST',
  Taipei: 'CST CDT',
  Taiwan: 'CST CDT',
  'West Africa': 'WAT',
  'Western European': 'WET WEST',
  'Western Indonesia': 'WIB',
  Yukon: 'MST',
};

/** `longName` is in American English, such as "Japan Standard Time". */
export function abbreviate(longName: string, offset: number): string {
  if (offset % 60 !== 0) return 'LMT';
  const [, region = '', season] = /^(.*?)(?: (Standard|Daylight|Summer))? Time$/.exec(longName) ?? [];
  const known = BY_LONG_NAME[region]?.split(' ')[season === 'Daylight' || season === 'Summer' ? 1 : 0];
  if (known) return known;
  const minutes = Math.abs(offset) / 60;
  const digits = String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
  return (offset < 0 ? '-' : '+') + digits.replace(/00$/, '');
}
