import { prepareScript } from "../prepare.ts";

/**
 * The script with network hooks that throw only if they had not yet looked at the traffic. Such a failure
 * cannot come from our made-up input, so it happens on the real site too.
 */
export function throwingOnlyBlind(script: string): string {
  return `let __adapter; const __install = (body) => { __adapter = body(); }; ${prepareScript(script)}
    const __blind = (hook) => async (ctx) => {
      let looked = false;
      const get = (target, key) => {
        looked ||= !["helpers", "protocol", "injectionText", "injectionMode"].includes(key);
        return target[key];
      };
      try {
        await __adapter[hook](new Proxy(ctx, { get }));
      } catch (error) {
        if (!looked) throw error;
      }
      return null;
    };
    return { meta: __adapter.meta, decorateBubbles() {}, continueConversation() {},
      transformRequest: __blind("transformRequest"), extractResponse: __blind("extractResponse") };`;
}
