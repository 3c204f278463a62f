const DECIMAL = /[-+]?\d+\.\d+/g;

/** A measurement may differ in its last two digits, by up to a tenth, so that tuning does not outdate the manual. */
function isNear(shown: string, printed: string): boolean {
  const lastTwoDigits = 10 ** (2 - shown.split('.')[1].length);
  return Math.abs(Number(printed) - Number(shown)) <= Math.min(lastTwoDigits, Math.abs(Number(shown)) / 10);
}

function matches(shown: string, printed: string): boolean {
  const pattern = shown
    .trim()
    .split(DECIMAL)
    .map((words) =>
      words
        .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
        .replace(/\s+/g, '\\s+')
        .replaceAll('…', '.*?'),
    )
    .join(`(${DECIMAL.source})`);
  const found = new RegExp(`^${pattern}$`).exec(printed.trim());
  return found !== null && (shown.match(DECIMAL) ?? []).every((number, index) => isNear(number, found[index + 1]));
}

/** The first line of `shown` that `printed` lacks, in that order. `…` stands for any text, and other lines may intervene. */
export function firstMissingLine(shown: string, printed: string): string | undefined {
  let rest = printed.split('\n');
  for (const line of shown.split('\n').filter((each) => !['', '…'].includes(each.trim()))) {
    const index = rest.findIndex((candidate) => matches(line, candidate));
    if (index < 0) return line;
    rest = rest.slice(index + 1);
  }
  return undefined;
}
