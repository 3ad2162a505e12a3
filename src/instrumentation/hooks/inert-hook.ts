/** The build's stand-in for import-in-the-middle: ES modules reach instrumentations by `offerToUpstream` too. */
export class Hook {}
