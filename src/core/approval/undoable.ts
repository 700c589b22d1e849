/** The changes of these calls that can still be taken back. */
export function undoableChanges<Change extends { undone?: boolean }>(calls: { change?: Change }[]): Change[] {
  return calls.flatMap(({ change }) => (change && !change.undone ? [change] : []));
}
