import { engines } from "../../../package.json";

/** npm only warns of `engines`, and a dependency's own failure would not name the cause. */
export function checkNodeVersion(version: string): void {
  const lowest = engines.node.replace(">=", "");
  if (version.localeCompare(lowest, "en", { numeric: true }) >= 0) return;
  throw new Error(
    `Chat Plus needs Node ${lowest} or later. This is ${version}. Get a newer one from https://nodejs.org.`,
  );
}
