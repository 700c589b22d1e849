// A chat page loads only what it needs at rest. Anything else is a script of its own, `entrypoints/on-demand-NAME.ts`,
// which has its own copy of every module that it imports. So state reaches it through arguments, not through imports.
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import { sharedAs } from "../widgets/shared-as.ts";
import { ask } from "./background.ts";

const offered = sharedAs<Record<string, unknown>>("scripts", {});

/** What an on-demand script does when it starts. */
export function offerScript(name: string, parts: object): void {
  offered[name] ??= parts;
}

export interface OnDemand<Parts> {
  /** Undefined until the script has arrived. */
  readonly loaded: Parts | undefined;
  /** Fetches it once. Rejects with a NoticeError when the background is gone, and the next call tries again. */
  load(): Promise<Parts>;
  /** For when it will probably be needed soon. */
  prefetch(): void;
}

export function onDemand<Parts>(name: string): OnDemand<Parts> {
  let loading: Promise<Parts> | undefined;
  const script: OnDemand<Parts> = {
    get loaded(): Parts | undefined {
      return offered[name] as Parts | undefined;
    },
    load(): Promise<Parts> {
      loading ??= ask("loadScript", name)
        .then(() => script.loaded ?? Promise.reject(new NoticeError(notice("pageUnreachable"))))
        .catch((error: unknown) => {
          loading = undefined;
          throw error;
        });
      return loading;
    },
    prefetch: () => void script.load().catch(() => undefined),
  };
  return script;
}
