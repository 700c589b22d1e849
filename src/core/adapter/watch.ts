import type { WatchRule } from "./contract.ts";

export interface Watched {
  send: boolean;
  answer: boolean;
  channel: boolean;
  bytes: boolean;
}

export type Watcher = (url: string, method: string) => Watched | null;

/** What the rules that match a request ask for. A WebSocket is often both `send` and `channel`. */
export function compileWatch(rules: WatchRule[]): Watcher {
  const compiled = rules.map((rule) => ({ ...rule, pattern: new RegExp(rule.url) }));
  return (url, method) => {
    const matching = compiled.filter((rule) => (rule.method ?? method) === method && rule.pattern.test(url));
    if (matching.length === 0) return null;
    const has = (role: WatchRule["role"]): boolean => matching.some((rule) => rule.role === role);
    return {
      send: has("send"),
      answer: has("answer"),
      channel: has("channel"),
      bytes: matching.some((rule) => rule.bytes),
    };
  };
}

export const MAX_RESPONSE_BYTES = 32 * 1024 * 1024;
