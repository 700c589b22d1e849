import { withoutReasoning } from "../../protocol/code.ts";
import { PROTOCOL } from "../../protocol/markers.ts";
import { prependInjection } from "../../protocol/write.ts";
import type { Helpers } from "../contract.ts";
import { readAnswer } from "./answer-place.ts";
import { buildAnswer } from "./answers.ts";
import { decorateProtocolBubbles } from "./bubbles.ts";
import { byteHelpers } from "./bytes.ts";
import { readNodeText } from "./dom.ts";
import { addToJson, injectIntoMessage } from "./empty-messages.ts";
import { frameHelpers } from "./frames.ts";
import { applyPatch } from "./patch.ts";
import { planOnPage, validateDom } from "./plans.ts";
import { prefer, withPreferred } from "./preferred.ts";
import { protobufHelpers } from "./protobuf.ts";
import { protocolHelpers, toText } from "./protocol.ts";
import { injectIntoJson, injectIntoRequest } from "./requests.ts";
import { normalizeSelectors } from "./selectors.ts";
import { parseJson, readJsonEvents, readJsonLines, readPatchOperations, readSseEvents } from "./streams.ts";
import { currentVisit } from "./visit.ts";

export const helpers: Helpers = {
  buildInjectedText: (injection, original, mode) =>
    prependInjection(toText(injection), String(original ?? ""), mode === "raw" ? "raw" : "system"),
  parseJson,
  injectIntoJson,
  injectIntoMessage,
  injectIntoRequest,
  buildAnswer,
  readAnswer,
  text: { toText, withoutReasoning },
  json: { parse: parseJson, patch: applyPatch, add: addToJson },
  stream: { readSseEvents, readJsonEvents, readJsonLines, readPatchOperations },
  bytes: byteHelpers,
  frames: frameHelpers,
  protobuf: protobufHelpers,
  protocol: protocolHelpers,
  dom: { readNodeText },
  ui: {
    decorateProtocolBubbles: (options) =>
      decorateProtocolBubbles({
        ...options,
        root: options.root ?? currentVisit().page.root,
        protocol: options.protocol ?? PROTOCOL,
      }),
  },
  plans: {
    dom: (options) =>
      planOnPage(withPreferred(options), currentVisit().page.root, currentVisit().lacksButton),
    prefer,
    validateDom,
    normalizeSelectors,
  },
};
