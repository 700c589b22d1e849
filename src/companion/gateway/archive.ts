import { Unzip, UnzipInflate, unzipSync } from "fflate";

export const MAX_UNPACKED_MEGABYTES = 100;

const MAX_BYTES = MAX_UNPACKED_MEGABYTES * 2 ** 20;
/** Deflate grows a thousandfold at most, so one step unpacks to 16 MB or less. */
const STEP_BYTES = 16 * 1024;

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
  if (unpacked > MAX_BYTES) {
    const megabytes = Math.ceil(unpacked / 2 ** 20);
    throw new Error(
      `It unpacks to ${megabytes} MB, past the limit of ${MAX_UNPACKED_MEGABYTES} MB. Split it.`,
    );
  }
  return names;
}

/** By unpacking it, since a ZIP can understate its size. Other faults are left to whoever reads it. */
export function checkUnpackedSize(bytes: Uint8Array): void {
  let unpacked = 0;
  const archive = new Unzip((file) => {
    file.ondata = (_, chunk): void => {
      unpacked += chunk?.length ?? 0;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length && unpacked <= MAX_BYTES; at += STEP_BYTES) {
      archive.push(bytes.subarray(at, at + STEP_BYTES));
    }
  } catch {
    return;
  }
  if (unpacked > MAX_BYTES)
    throw new Error(`It unpacks to more than the limit of ${MAX_UNPACKED_MEGABYTES} MB. Split it.`);
}
