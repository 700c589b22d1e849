import type { FetchLike } from "@modelcontextprotocol/client";
import { notice } from "../../i18n/notice.ts";
import { missingPermission, ServerFailure } from "../failure.ts";

const TIMEOUT_MS = 20_000;

/**
 * The fetch for sign-in services. It sends none of the server's headers. Many services allow any origin,
 * so permission for their host is asked for only when a request fails without it.
 */
export function serviceFetch(hasPermission: (url: string) => Promise<boolean>): FetchLike {
  return async (url, init) => {
    try {
      const signal = init?.signal ?? AbortSignal.timeout(TIMEOUT_MS);
      return await fetch(url, { ...init, signal, credentials: "omit", cache: "no-store" });
    } catch {
      if (!(await hasPermission(String(url)))) throw missingPermission(String(url));
      throw new ServerFailure(notice("serverSignInServiceDown"), { kind: "refused" });
    }
  };
}
