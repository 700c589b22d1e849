export const MEGABYTE = 2 ** 20;

export const FOLDER_LIMITS = {
  /** Of text in one read. A larger file is read in parts. */
  readMegabytes: 5,
  /** Of an image, and of a file that is edited. */
  fileMegabytes: 10,
  documentMegabytes: 50,
  documentMemoryMegabytes: 600,
  documentSeconds: 60,
  /** Of all that one change replaces or removes, since a copy is kept. */
  changeMegabytes: 50,
  changeFiles: 2000,
  previewFiles: 200,
  previewCharacters: 200_000,
  /** Of a list or a search. */
  outputCharacters: 60_000,
  searchSeconds: 30,
  commandSeconds: 120,
  backgroundSeconds: 3600,
  backgroundCommands: 8,
  instructionCharacters: 12_000,
} as const;

/** The refusal for something of `bytes` that is larger than `megabytes`. */
export function checkSize(bytes: number, megabytes: number, fix: string): void {
  if (bytes <= megabytes * MEGABYTE) return;
  throw new Error(
    `It is ${Math.ceil((bytes / MEGABYTE) * 10) / 10} MB, past the limit of ${megabytes} MB. ${fix}`,
  );
}
