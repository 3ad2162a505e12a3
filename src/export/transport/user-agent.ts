import manifest from '../../../package.json' with { type: 'json' };

export const USER_AGENT = `org-otel/${manifest.version}`;
