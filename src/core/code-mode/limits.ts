export const LIMITS = {
  computeMs: 10_000,
  memoryMb: 128,
  calls: 500,
  /** Sleeps, look-ups and refused calls cost almost no computing, so a loop of them needs a limit of its own. */
  requests: 10_000,
  sleepMs: 600_000,
  stateCharacters: 2_000_000,
  /** Of what the calls gave, kept in case the block fails. */
  fetchedCharacters: 4_000_000,
  mediaItems: 20,
  mediaCharacters: 24 * 2 ** 20,
} as const;
