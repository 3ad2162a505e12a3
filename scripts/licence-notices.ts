import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Rolldown } from 'tsdown';
import { packageOfFile } from '../src/instrumentation/hooks/package-path.ts';

/** Lists every package whose code is in the build, with its licence, as those licences require. */
export function licenceNotices(): Rolldown.Plugin {
  return {
    name: 'licence-notices',
    generateBundle(_options, bundle) {
      const files = Object.values(bundle).flatMap((output) =>
        output.type === 'chunk' ? output.moduleIds : [],
      );
      const byText = new Map<string, string[]>();
      for (const directory of new Set(files.flatMap((file) => packageOfFile(file)?.directory ?? []))) {
        const { name, version, license } = JSON.parse(
          readFileSync(path.join(directory, 'package.json'), 'utf8'),
        );
        const notices = readdirSync(directory).filter((file) => /^(licen[cs]e|notice)(\.\w+)?$/i.test(file));
        const text =
          notices.map((file) => readFileSync(path.join(directory, file), 'utf8')).join('\n') || license;
        byText.set(text, [...(byText.get(text) ?? []), `${name} ${version}`]);
      }
      const sections = [...byText].map(([text, packages]) => `${packages.sort().join('\n')}\n\n${text}`);
      this.emitFile({
        type: 'asset',
        fileName: 'THIRD-PARTY-LICENCES.txt',
        source: sections.sort().join(`\n${'='.repeat(80)}\n`),
      });
    },
  };
}
