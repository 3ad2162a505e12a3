/** One rule a line, with backslashes as they are written. Rules that run together are joined by " ;; ". */
export function lines(text: TemplateStringsArray): string[][] {
  return text.raw[0]
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => line.split(' ;; '));
}
