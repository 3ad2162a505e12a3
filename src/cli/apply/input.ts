import { readTextFile, decodeText } from '../../config/pipeline-file/text-file.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { fromOtlpJson, type SignalRecords } from '../../model/otlp-json/index.ts';

const MAX_INPUT_BYTES = 256 * 2 ** 20;

/** Reads one OTLP/JSON document, or one a line as the file exporter writes them, from a file or stdin. */
export async function readInput(path: string | undefined): Promise<SignalRecords[]> {
  const isStdin = path === undefined || path === '-';
  try {
    return parseDocuments(isStdin ? await readStdin() : readTextFile(path, MAX_INPUT_BYTES));
  } catch (error) {
    throw new Error(`Cannot read ${isStdin ? 'standard input' : path}: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

async function readStdin(): Promise<string> {
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    total += chunk.length;
    if (total > MAX_INPUT_BYTES)
      throw new Error(`it is larger than the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

function parseDocuments(text: string): SignalRecords[] {
  const lines = text.split('\n');
  const first = lines.find((line) => line.trim() !== '');
  if (first === undefined) throw new Error('it is empty');
  if (!isJson(first)) return [fromOtlpJson(text)];
  return lines.flatMap((line, index) => {
    try {
      return line.trim() === '' ? [] : [fromOtlpJson(line)];
    } catch (error) {
      throw new Error(`line ${index + 1}: ${messageOf(error)}`, { cause: error });
    }
  });
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
