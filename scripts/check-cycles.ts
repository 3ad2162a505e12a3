// Fails on an import cycle between source files, or between sibling folders at any depth.
import { globSync, readFileSync } from 'node:fs';
import path from 'node:path';

type Graph = Map<string, Map<string, string>>;

function addEdge(graph: Graph, from: string, to: string, example: string): void {
  graph.set(from, (graph.get(from) ?? new Map()).set(to, example));
}

function importsOf(file: string): string[] {
  const specifiers = readFileSync(file, 'utf8').matchAll(
    /\b(?:from |import |import\(|require\()\s*'(\.[^']+\.ts)'/g,
  );
  return [...specifiers].map((match) => path.posix.join(path.posix.dirname(file), match[1]));
}

/** The two sibling folders that an import crosses between, if it does. */
function crossedFolders(from: string, to: string): [string, string] | undefined {
  const [source, target] = [from, to].map((file) => file.split('/').slice(0, -1));
  const depth = source.findIndex((part, index) => part !== target[index]);
  if (depth < 0 || depth >= target.length) return undefined;
  return [source.slice(0, depth + 1).join('/'), target.slice(0, depth + 1).join('/')];
}

function findCycles(graph: Graph): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (node: string, trail: string[]): void => {
    if (trail.includes(node)) {
      const loop = [...trail.slice(trail.indexOf(node)), node];
      cycles.push(
        loop
          .slice(1)
          .map((to, index) => `  ${graph.get(loop[index])?.get(to)}`)
          .join('\n'),
      );
    } else if (!finished.has(node)) {
      for (const next of graph.get(node)?.keys() ?? []) visit(next, [...trail, node]);
      finished.add(node);
    }
  };
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

const graph: Graph = new Map();
const files = globSync(['register.ts', '{src,samplers,propagators}/**/*.ts']).map((file) =>
  file.replaceAll(path.sep, '/'),
);
for (const file of files) {
  for (const target of importsOf(file)) {
    addEdge(graph, file, target, `${file} → ${target}`);
    const folders = crossedFolders(file, target);
    if (folders) addEdge(graph, ...folders, `${folders.join(' → ')} (${file} imports ${target})`);
  }
}
const cycles = findCycles(graph);
for (const cycle of cycles) console.error(`Import cycle:\n${cycle}`);
console.log(`${files.length} files, ${cycles.length} import cycles`);
process.exitCode = cycles.length > 0 ? 1 : 0;
