// Go reads the name in `\p{…}` loosely and knows Unicode's long names for categories; re2js does neither.
const LONG_NAMES = `C other, Cc control, Cc cntrl, Cf format, Cn unassigned, Co privateuse, Cs surrogate, L letter,
  LC casedletter, LC lc, Ll lowercaseletter, Lm modifierletter, Lo otherletter, Lt titlecaseletter, Lu uppercaseletter,
  M mark, M combiningmark, Mc spacingmark, Me enclosingmark, Mn nonspacingmark, N number, Nd decimalnumber,
  Nd digit, Nl letternumber, No othernumber, P punctuation, P punct, Pc connectorpunctuation, Pd dashpunctuation,
  Pe closepunctuation, Pf finalpunctuation, Pi initialpunctuation, Po otherpunctuation, Ps openpunctuation,
  S symbol, Sc currencysymbol, Sk modifiersymbol, Sm mathsymbol, So othersymbol, Z separator, Zl lineseparator,
  Zp paragraphseparator, Zs spaceseparator`;

// Quoted text and other escapes are matched only to be stepped over.
const ESCAPE = /\\Q.*?(?:\\E|$)|(\\[pP])(?:\{(\^?)([\w -]{1,40})\}|([a-z]))|\\./gs;

function strictName(name: string): string {
  const loose = name.replace(/[_ -]/g, '').toLowerCase();
  const pairs = LONG_NAMES.split(/,\s+/).map((pair) => pair.split(' '));
  const category = pairs.find((pair) => pair[1] === loose)?.[0];
  // Go has no script called Unknown, and in lower case re2js refuses it too.
  if (loose === 'unknown') return loose;
  return category ?? loose.charAt(0).toUpperCase() + loose.slice(1);
}

export function withStrictClassNames(source: string): string {
  return source.replace(
    ESCAPE,
    (escape: string, opening?: string, negation = '', name?: string, letter?: string) =>
      opening ? `${opening}{${negation}${strictName(name ?? letter!)}}` : escape,
  );
}
