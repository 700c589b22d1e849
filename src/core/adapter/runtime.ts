import type * as z from "zod";
import { NoticeError, notice } from "../i18n/notice.ts";
import { serial } from "../lib/serial.ts";
import type { Outcome, Sandbox } from "../sandbox/sandbox.ts";
import { WEB_GLOBALS } from "../sandbox/web-globals.ts";
import type { AdapterMeta } from "./contract.ts";
import { publicHeaders } from "./credentials.ts";
import guest from "./guest/main.ts?script";
import { prepareScript } from "./prepare.ts";
import {
  bubblesReplySchema,
  continueReplySchema,
  metaSchema,
  requestReplySchema,
  responseReplySchema,
} from "./results.ts";
import type { AdapterHooks, LoadedAdapter, RequestOutput, Rewrite, WireRequest } from "./wire.ts";

/** Room to parse the largest response. A sandbox takes only what it uses. */
export const ADAPTER_MEMORY_MB = 512;

const SCRIPT_NAME = "adapter.js";
const TRANSFORM_MS = 1000;
const HOOK_MS = 5000;

function unwrap(outcome: Outcome, step: string, limitMs: number): string {
  if (outcome.ok) return outcome.value;
  if (outcome.kind === "time") throw new NoticeError(notice("adapterLate", step, limitMs / 1000));
  const cause = outcome.kind === "error" ? `${outcome.name}: ${outcome.message}` : outcome.message;
  const line = new RegExp(`${SCRIPT_NAME}:(\\d+)`).exec(outcome.stack)?.[1];
  throw new NoticeError(
    line ? notice("adapterThrewAt", step, line, cause) : notice("adapterThrew", step, cause),
  );
}

function parseReply<Reply>(schema: z.ZodType<Reply>, json: string, step: string): Reply {
  const parsed = schema.safeParse(JSON.parse(json));
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) => {
    const field = path.filter(
      (key, index) => typeof key === "string" && !(index === 0 && key.startsWith("result")),
    );
    return field.length > 0 ? `${field.join(".")}: ${message}` : message;
  });
  throw new NoticeError(notice("adapterBrokeContract", step, problems.join("; ")));
}

function rewriteOf(
  request: WireRequest,
  { result, base64 }: z.infer<typeof requestReplySchema>,
): Rewrite | null {
  if (!result?.applied) return null;
  const broken = (problem: string): Error =>
    new NoticeError(notice("adapterBrokeContract", "transformRequest", problem));
  if (base64 === undefined && result.bodyText === undefined)
    throw broken("applied is true, but there is no bodyText");
  const url = result.url ? new URL(result.url, request.url) : undefined;
  if (url && url.origin !== new URL(request.url).origin) throw broken("url must keep the request's origin");
  return {
    body: { text: base64 === undefined ? (result.bodyText ?? "") : "", base64 },
    url: url?.href,
    headers: result.headers && publicHeaders(Object.entries(result.headers)),
  };
}

/** Gives `script` a realm of its own. It is loaded on first use, and again whenever the sandbox has lost it. */
export function loadAdapter(sandbox: Sandbox, realm: string, script: string): LoadedAdapter {
  const inOrder = serial();
  let meta: AdapterMeta | undefined;

  async function load(): Promise<AdapterMeta> {
    if (meta && sandbox.has(realm)) return meta;
    meta = undefined;
    const scripts = [
      WEB_GLOBALS,
      { name: "helpers.js", source: guest },
      { name: SCRIPT_NAME, source: prepareScript(script) },
    ];
    unwrap(await sandbox.open(realm, scripts, { computeMs: HOOK_MS }), "load", HOOK_MS);
    const json = unwrap(await sandbox.call(realm, "__meta", "", { computeMs: HOOK_MS }), "meta", HOOK_MS);
    meta = parseReply(metaSchema, json, "meta");
    return meta;
  }

  function call<Reply>(hook: keyof AdapterHooks, input: unknown, schema: z.ZodType<Reply>): Promise<Reply> {
    const computeMs = hook === "transformRequest" ? TRANSFORM_MS : HOOK_MS;
    const attempt = async (): Promise<Outcome> => {
      await load();
      return sandbox.call(realm, `__${hook}`, JSON.stringify(input), { computeMs });
    };
    return inOrder(async () => {
      let outcome = await attempt();
      // Another tab's script can take the shared Worker down. Hooks have no effects, so asking again is safe.
      if (!outcome.ok && outcome.kind === "lost") outcome = await attempt();
      return parseReply(schema, unwrap(outcome, hook, computeMs), hook);
    });
  }

  return {
    meta: () => inOrder(load),
    async transformRequest(input): Promise<RequestOutput> {
      const reply = await call("transformRequest", input, requestReplySchema);
      const userText = reply.result?.requestMessagePreview || null;
      const rewrite = rewriteOf(input.request, reply);
      const isSend = reply.result?.isSend ?? (rewrite !== null || userText !== null);
      return { isSend, rewrite, userText, state: reply.state };
    },
    async extractResponse(input) {
      const { results, state } = await call("extractResponse", input, responseReplySchema);
      const answers = results.map((result) => ({
        text: result.responseContentPreview,
        ending: result.ending ?? null,
        detail: result.endingDetail,
        id: result.answerId || null,
        ...(result.reasoning && { reasoning: result.reasoning }),
      }));
      return { answers, state };
    },
    decorateBubbles: (input) => call("decorateBubbles", input, bubblesReplySchema),
    continueConversation: (input) => call("continueConversation", input, continueReplySchema),
  };
}
