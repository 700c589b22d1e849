import { unzipSync } from "fflate";

export const MAX_UNPACKED_MEGABYTES = 100;

/** The names in a ZIP, without unpacking it. Throws if it is damaged, or says that it unpacks to too much. */
export function listArchive(bytes: Uint8Array): string[] {
  const names: string[] = [];
  let unpacked = 0;
  try {
    unzipSync(bytes, {
      filter({ name, originalSize }): boolean {
        names.push(name);
        unpacked += originalSize;
        return false;
      },
    });
  } catch {
    throw new Error("It is damaged, or protected by a password. Save it again, without one.");
  }
  if (unpacked > MAX_UNPACKED_MEGABYTES * 2 ** 20) {
    const megabytes = Math.ceil(unpacked / 2 ** 20);
    throw new Error(
      `It unpacks to ${megabytes} MB, past the limit of ${MAX_UNPACKED_MEGABYTES} MB. Split it.`,
    );
  }
  return names;
}
