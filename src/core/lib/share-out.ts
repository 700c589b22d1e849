/** Meets small needs in full, and splits the rest of `room` evenly among the others. */
export function shareOut(needs: number[], room: number): number[] {
  let left = room;
  for (const [index, need] of needs.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (needs.length - index));
    if (need > share) return needs.map((each) => Math.min(each, share));
    left -= need;
  }
  return needs;
}
