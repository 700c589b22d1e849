const MAX_PERIOD = 4;

function roundsAt(blocks: string[], start: number, period: number): number {
  let end = start + period;
  while (end < blocks.length && blocks[end] === blocks[end - period]) end++;
  return (end - start) / period;
}

/** A model that is stuck writes one block, or a few, over and over. Test, edit, test, edit is not yet that. */
export function withoutRepeats(blocks: string[]): string[] {
  const kept: string[] = [];
  for (let start = 0; start < blocks.length; ) {
    let period = 1;
    while (period <= MAX_PERIOD && roundsAt(blocks, start, period) < Math.min(period + 1, 3)) period++;
    const repeats = period <= MAX_PERIOD;
    kept.push(...blocks.slice(start, start + (repeats ? period : 1)));
    start += repeats ? Math.round(roundsAt(blocks, start, period) * period) : 1;
  }
  return kept;
}
