import { gatewayServerUrl } from "../mcp/pairing.ts";

/**
 * Port 0 stands for wherever the companion's gateway listens now. So nothing that is stored about one of its
 * servers depends on a port, and a browser would refuse the address if it were ever used as it is.
 */
const COMPANION_ORIGIN = "http://127.0.0.1:0";

export function companionUrl(key: string): string {
  return gatewayServerUrl(COMPANION_ORIGIN, key);
}

export function isCompanionUrl(url: string | URL): boolean {
  return String(url).startsWith(`${COMPANION_ORIGIN}/`);
}
