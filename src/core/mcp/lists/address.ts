import { type Notice, notice } from "../../i18n/notice.ts";
import { findPlaceholders } from "./placeholders.ts";
import type { RemoteEntry } from "./types.ts";
import { plainMarks } from "./typography.ts";

/** Pages about a server, which people take for its address. GitLab's own server is under `/api/`. */
const PAGE_ABOUT_A_SERVER = new RegExp(
  `^(?:www\\.)?(?:${[
    String.raw`(?:github\.com|gitlab\.com|gitee\.com|gitcode\.com|codeberg\.org|bitbucket\.org)/(?!api/)`,
    String.raw`(?:raw\.githubusercontent\.com|npmjs\.com|pypi\.org|hub\.docker\.com)/`,
    String.raw`(?:smithery\.ai|mcp\.so|pulsemcp\.com|mcpservers\.org)/servers?/`,
    String.raw`(?:glama\.ai|modelscope\.cn)/mcp/servers/`,
  ].join("|")})`,
);

/** Without the end of the Chinese sentence that it stood in. A path's own letters and brackets stay. */
export function cleanUrl(written: string): string {
  const url = written.replace(/[\s\u200b。．，、；：！？」』】》”’]+$/, "").replace(/^([^（]*)）$/, "$1");
  return url
    .replace(/[：／？＝＆＃．％＿－\u200b-\u200d\u2060\ufeff]/g, plainMarks)
    .replace(/^\w+:\/\/[^/]*/, (origin) => origin.replaceAll("。", "."));
}

export function isHeader(name: string, value: string): boolean {
  try {
    return new Headers([[name, value]]).has(name);
  } catch {
    return false;
  }
}

export function findUrlProblem(name: string, url: string): Notice | undefined {
  if (!/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url)) return notice("serverListBadUrl", name);
  const { username, password, hostname, pathname } = new URL(url);
  if (username || password) return notice("serverListPasswordInUrl", name);
  return PAGE_ABOUT_A_SERVER.test(hostname + pathname) ? notice("serverListPage", hostname) : undefined;
}

/** Why no request could be sent to the server. Parts that hold a placeholder are passed over. */
export function findProblem({ name, url, headers }: RemoteEntry): Notice | undefined {
  const isFinal = (value: string): boolean => findPlaceholders(value).length === 0;
  const bad = Object.entries(headers).find(([key, value]) => isFinal(value) && !isHeader(key, value));
  const inUrl = isFinal(url) ? findUrlProblem(name, url) : undefined;
  return inUrl ?? (bad && notice("serverListBadHeader", name, bad[0]));
}
