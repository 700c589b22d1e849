// The adapter contract, version 2. This file imports nothing, so that it can ship as a declaration file.

export interface MarkerPair {
  begin: string;
  end: string;
}
export type Protocol = Record<"injection" | "toolCall" | "toolResult" | "codeMode", MarkerPair>;

/** Traffic that the adapter wants to see. With `meta.watch`, no other traffic reaches the sandbox. */
export interface WatchRule {
  /** The source of a regular expression, tested against the absolute URL. */
  url: string;
  /** Any method if absent. A WebSocket has the method `WS`. */
  method?: string;
  /**
   * - `send`: may ask the model for an answer. The request, or each outgoing WebSocket frame, goes through
   *   `transformRequest`, and the whole response through `extractResponse`.
   * - `answer`: carries an answer to an earlier send. The whole response goes through `extractResponse`.
   * - `channel`: stays open across turns. Each new chunk or frame goes through `extractResponse`.
   */
  role: "send" | "answer" | "channel";
  /** Give the hooks `bodyBytes`, `responseBytes` and `chunkBytes` in place of text. */
  bytes?: boolean;
}

export interface AdapterMeta {
  contractVersion: 2;
  adapterName: string;
  adapterVersion?: string;
  capabilities?: {
    /** A value that starts with `dom` sends the instructions through the composer. */
    requestInjection?: string;
    responseExtraction?: string;
    protocolCards?: string;
    autoContinuation?: string;
  };
  /** The hosts whose pages this adapter serves. */
  hosts?: string[];
  watch?: WatchRule[];
  /** A regular expression whose first group takes the conversation's id from the page's URL. */
  conversationIdPattern?: string;
  /** Where a new conversation starts; `/` if absent. */
  newChatPath?: string;
  /** Any visible match means that the site is still answering. */
  busySelectors?: string[];
  /** Nodes that hold reasoning. Blocks in them get no card. */
  reasoningSelectors?: string[];
  /** The most characters that the composer accepts. */
  composerLimit?: number;
  /** The page resends a history of its own, so every request needs the instructions. */
  resendsHistory?: boolean;
}

/** Kept per tab between `transformRequest` and `extractResponse`. Change it in place; JSON values only. */
export type AdapterState = Record<string, unknown>;

export type Transport = "fetch" | "xhr" | "eventsource" | "websocket";

interface HookContext {
  protocol: Protocol;
  helpers: Helpers;
}

export interface RequestContext extends HookContext {
  source: Transport;
  url: string;
  method: string;
  /** Lower-case names, without credentials. */
  headers: Record<string, string>;
  bodyText: string;
  /** With `bytes` in the watch rule. A gzip body arrives unpacked, and a rewritten one is packed again. */
  bodyBytes?: Uint8Array;
  injectionText: string;
  injectionMode: "system" | "raw";
  state: AdapterState;
}

export interface RequestResult {
  applied: boolean;
  /** With `applied: false`: this does ask for an answer (a signed request, Regenerate), so expect one. */
  isSend?: boolean;
  bodyText?: string;
  bodyBytes?: Uint8Array;
  /** Must keep the origin. */
  url?: string;
  /** Set on top of the request's own headers. */
  headers?: Record<string, string>;
  requestMessagePath?: string;
  /** The user's own text. */
  requestMessagePreview?: string;
}

export interface ResponseContext extends HookContext {
  source: Transport;
  url: string;
  method: string;
  status: number;
  /** The response's headers: lower-case names, without credentials. */
  headers: Record<string, string>;
  requestText: string;
  /** The whole response. Empty on a channel, and with `bytes`. */
  responseText: string;
  responseBytes?: Uint8Array;
  responseContentType: string;
  /** On a channel: tells its connections apart. A chunk may end anywhere, but a WebSocket frame is whole. */
  channelId?: string;
  chunkText?: string;
  chunkBytes?: Uint8Array;
  state: AdapterState;
}

/**
 * Only a `finished` answer runs. `pending` means that the answer goes on elsewhere: in a later chunk, on a
 * channel, or in an `answer` request.
 */
export type AnswerEnding = "finished" | "pending" | "stopped" | "rate-limited" | "failed" | "two-candidates";

export interface ResponseResult {
  matched: boolean;
  /** The whole answer, despite its name. */
  responseContentPreview: string;
  /** If absent, the answer is finished unless its stream broke or the user cut it off. */
  ending?: AnswerEnding;
  /** The site's own words on why the answer failed. */
  endingDetail?: string;
  /** Unique in its conversation. An answer whose id was already seen does not run again. */
  answerId?: string;
  /** Nothing in it runs. It tells a model that only thought from an answer that was not read. */
  reasoning?: string;
  matchScore?: number;
  responseContentPath?: string;
}

/** A read-only copy of a page node. Selectors on it are matched by the browser, on the live page. */
export interface SnapshotNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly textContent: string;
  readonly parentNode: SnapshotNode | null;
  readonly parentElement: SnapshotElement | null;
  readonly childNodes: SnapshotNode[];
  contains(other: SnapshotNode | null): boolean;
}

export interface SnapshotRoot extends SnapshotNode {
  readonly children: SnapshotElement[];
  querySelector(selector: string): SnapshotElement | null;
  querySelectorAll(selector: string): SnapshotElement[];
}

export interface SnapshotElement extends SnapshotRoot {
  readonly tagName: string;
  readonly id: string;
  readonly className: string;
  readonly classList: { contains(name: string): boolean };
  readonly dataset: Record<string, string | undefined>;
  /** Only harmless layout properties reach the live page. */
  readonly style: { setProperty(name: string, value: string, priority?: string): void };
  getAttribute(name: string): string | null;
  hasAttribute(name: string): boolean;
  matches(selector: string): boolean;
  closest(selector: string): SnapshotElement | null;
}

interface PageContext extends HookContext {
  root: SnapshotRoot;
  url: string;
  host: string;
}

export interface BubblesContext extends PageContext {
  requestMessagePreview: string;
  responseContentPreview: string;
}

export interface ContinueContext extends PageContext {
  continuationText: string;
  toolResultText: string;
}

export type Selectors = string | string[];

export interface BeforeRender {
  node: SnapshotElement;
  rawText: string;
  documentRef: SnapshotRoot;
  protocol: Protocol;
}

export interface BubbleOptions {
  root: SnapshotRoot;
  protocol: Protocol;
  userSelectors: Selectors;
  assistantSelectors: Selectors;
  /** An empty string skips the node. */
  normalizeUserText?(text: string, node: SnapshotElement): string;
  normalizeAssistantText?(text: string, node: SnapshotElement): string;
  beforeRenderUserNode?(details: BeforeRender & { cleanedText: string }): void;
  beforeRenderAssistantNode?(details: BeforeRender): void;
}

export interface BubblesResult {
  userSelectors: string[];
  assistantSelectors: string[];
  /** `normalized` is null where the script left the node's text as it was. */
  bubbles: { nodeId: number; role: "user" | "assistant"; normalized: string | null }[];
}

export interface InputPlan {
  selectors: string[];
  kind: "textarea" | "contenteditable";
  dispatchEvents: string[];
  /** A rich editor gets the text in one `span` with this `data-` attribute, with `br` for line ends. */
  literalAttribute?: string;
}

/** How files go in through the page's own upload. Its signs must match in the composer only, not in messages. */
export interface AttachPlan {
  mode: "input" | "paste";
  /** File inputs, of which the first that accepts a file gets it. With `paste`: where; the composer if empty. */
  selectors: string[];
  /** Pressed first, one after the other. */
  openSelectors: string[];
  /** Pressed next: the menu item that has one of these texts. */
  openLabels: string[];
  /** One match for each finished upload. */
  readySelectors: string[];
  /** A regular expression that the text of such a match must fit as well. */
  readyText: string;
  /** Any visible match means that an upload is going on. */
  busySelectors: string[];
  /** One match for each failed upload. */
  failedSelectors: string[];
  /** The button on a file's preview that takes it out again. */
  removeSelectors: string[];
  /** As on a file input. Empty takes any type. */
  accept: string;
  maxFiles?: number;
  /** For one file. A larger image is scaled down. */
  maxBytes?: number;
  /** How long the uploads may take. */
  maxWaitMs?: number;
}

export interface SendPlan {
  mode: "click" | "enter" | "none";
  selectors: string[];
  /** Where the key is pressed; the composer if empty. */
  targetSelectors: string[];
  key: string;
  code: string;
  keyCode: number;
  shiftKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  altKey: boolean;
  waitForEnabled: boolean;
  maxWaitMs: number;
  beforeSendDelayMs: number;
  successWaitMs: number;
  replayClickAfterManualInjection: boolean;
  replayClickDelayMs: number;
}

export interface DomPlan {
  mode: "dom";
  composerText: string;
  input: InputPlan;
  send: SendPlan;
  attach?: AttachPlan;
}

type Draft<Plan> = Partial<Omit<Plan, "selectors">> & { selectors?: Selectors; selector?: string };

export interface DomPlanOptions {
  root?: SnapshotRoot;
  composerText: string;
  input: Draft<InputPlan>;
  send?: Draft<SendPlan>;
  attach?: Draft<AttachPlan>;
}

export interface SseEvent {
  event: string;
  dataText: string;
  json: unknown;
}

export interface JsonEvent<Data> {
  event: string;
  dataText: string;
  /** Empty where the data is no JSON object, as with `[DONE]`. */
  data: Partial<Data>;
}

export interface Frame {
  /** 0 for a message; 2 for the trailer that closes a Connect stream. */
  flags: number;
  payload: Uint8Array;
}

/** The `ctx` of either network hook. On a channel, an unfinished frame waits in `state.unfinishedFrames`. */
export type FrameSource = Partial<RequestContext & ResponseContext>;

export interface AnswerParts {
  /** The text, or its pieces in order. Null and undefined pieces are skipped. */
  text: unknown;
  /** The model's reasoning, or its pieces. */
  reasoning?: unknown;
  ending: AnswerEnding;
  id?: string | number | null;
  /** The site's error, as text or JSON. With one, the answer has failed or is rate-limited. */
  error?: unknown;
  /** The site's citation marks. They stay in the prose, and are taken out of blocks. */
  citations?: RegExp;
}

/** Values by path, such as `{ "data/type": "text" }`. `*` in a path is any item of a list; null means absent. */
export type FieldValues = Record<string, string | number | boolean | null>;

/** Where a request carries the user's text. docs/learning.md explains the paths. */
export interface MessagePlace {
  /** `json` may have a prefix, as in socket.io. With `opaque`, every watched request is a send. */
  format: "json" | "form" | "query" | "text" | "opaque";
  path?: string;
  /** Further paths that change too where they repeat the text. */
  copies?: string[];
  where?: FieldValues;
  /** A text that starts with one of these is the page's own, such as a request for a title. */
  except?: string[];
  /** Recognise the send, and leave it as it is. */
  readOnly?: boolean;
}

/** Where a response or a channel carries the answer. */
export interface AnswerPlace {
  /** `json` is one value or many, each perhaps with a prefix. `frames` is JSON in Connect frames. */
  format: "sse" | "json" | "frames" | "text";
  path: string;
  where?: FieldValues;
  unless?: FieldValues;
  /** Each text is a further piece, the whole answer so far, or a whole message. */
  join: "append" | "replace" | "paragraphs";
  /** Without it the answer ends with its response or, on a channel, with its first text. */
  end?: FieldValues;
  onChannel?: boolean;
  /** The site repeats the user's message at `path`, and only what follows that is the answer. */
  afterEcho?: boolean;
  /** The path of the answer's id. */
  id?: string;
  /** Paths in the answer, each with the path in the request whose value it must have. */
  sameAsRequest?: Record<string, string>;
}

export interface Helpers {
  buildInjectedText(injection: string, original: string, mode?: string): string;
  parseJson(text: unknown): unknown;
  /**
   * The result of `transformRequest` for a JSON body with the user's text at `path`, such as `messages/-1/content`.
   * `copies` change too where they repeat that text, and nothing else does. A body without the text is a send
   * that stays as it is, like Regenerate. Null if the body is no JSON object or array.
   */
  injectIntoJson(
    ctx: Pick<RequestContext, "bodyText" | "injectionText" | "injectionMode">,
    path: string,
    ...copies: string[]
  ): RequestResult | null;
  /** The same for a request that is surely a new message: where its text is empty, as beside a file, it changes too. */
  injectIntoMessage: Helpers["injectIntoJson"];
  /** The result of `transformRequest` for a message at `place`. Null for a request that holds none there. */
  injectIntoRequest(ctx: RequestContext, place: MessagePlace): RequestResult | null;
  /** The result of `extractResponse` for an answer at `place`. On a channel it needs `injectIntoRequest` for the send. */
  readAnswer(ctx: ResponseContext, place: AnswerPlace): ResponseResult | null;
  /** The result of `extractResponse`. Null if a piece is not text, or if a finished answer has no text and no reasoning. */
  buildAnswer(parts: AnswerParts): ResponseResult | null;
  text: {
    toText(value: unknown): string;
    /** Without a leading `<think>…</think>`. Empty while that span is open. */
    withoutReasoning(text: string): string;
  };
  json: {
    parse(text: unknown): unknown;
    /**
     * Changes `root` in place by `add`, `replace` (or `set`), `append`, `remove` or `truncate`, in either case.
     * `path` is a JSON pointer whose first slash is optional, and whose negative indexes count from the end.
     * False, with nothing changed, if the patch does not fit.
     */
    patch(root: object, operation: string, path: string, value?: unknown): boolean;
    /** JSON text with `value` added at `path`, and with its long numbers exact. Unchanged if the path does not fit. */
    add(json: string, path: string, value: unknown): string;
  };
  stream: {
    readSseEvents(text: string): SseEvent[];
    /** Empty if any event but the last holds a broken JSON object, since the answer would have a hole. */
    readJsonEvents<Data>(text: string): JsonEvent<Data>[];
    /** One JSON object a line. Empty if any but the last is broken. */
    readJsonLines<Data>(text: string): Partial<Data>[];
    readPatchOperations(value: unknown): unknown[];
  };
  bytes: {
    /** Null if the bytes are not UTF-8. */
    toText(bytes: Uint8Array): string | null;
    fromText(text: string): Uint8Array;
    /** Takes either alphabet, with or without padding. Null if the text is not base64. */
    fromBase64(text: string): Uint8Array | null;
  };
  /** Both readers give the frames that are complete, however a channel is cut. Null if the data is not framed so. */
  frames: {
    /** A flag byte, a four-byte length and the payload, as in Connect and gRPC-Web. Gzip payloads are unpacked. */
    read(ctx: FrameSource): Frame[] | null;
    write(payload: Uint8Array): Uint8Array;
    /** A decimal length, a line break and that many characters, as in WebChannel. */
    readText(ctx: FrameSource): string[] | null;
  };
  /** Protobuf without a schema. A path lists field numbers, such as `2.9.1`. */
  protobuf: {
    /** Every message, or other run of bytes, at the path. */
    messages(message: Uint8Array | undefined, path: string): Uint8Array[];
    /** The first string at the path, or null. */
    text(message: Uint8Array | undefined, path: string): string | null;
    /** The first integer, enum or boolean at the path, or 0. */
    number(message: Uint8Array | undefined, path: string): number;
    /** A copy with that first string replaced, and all other fields as they were. Null if there is none. */
    replaceText(message: Uint8Array, path: string, text: string): Uint8Array | null;
    /** The same, but a missing string is added. Null if the message that should hold it is missing too. */
    setText(message: Uint8Array, path: string, text: string): Uint8Array | null;
  };
  protocol: {
    readBlocks(
      text: string,
      protocol: Protocol,
    ): { source: string; toolCallRaw: string; toolResultRaw: string; codeModeRaw: string };
    readWrappedBlock(text: string, begin: string, end: string): string;
    stripWrappedBlock(text: string, begin: string, end: string): string;
    hasCompleteWrappedBlock(text: string, begin: string, end: string): boolean;
    containsProtocolBlock(text: string, protocol: Protocol): boolean;
    hasIncompleteProtocolBlock(text: string, protocol: Protocol): boolean;
    stripProtocolArtifacts(text: string, protocol: Protocol): string;
    isPureToolResultMessage(text: string, protocol: Protocol): boolean;
    inferToolResultTone(text: string): "success" | "error";
    escapeRegExp(text: string): string;
  };
  dom: { readNodeText(node: SnapshotNode | null): string };
  ui: { decorateProtocolBubbles(options: BubbleOptions): BubblesResult };
  plans: {
    /** Null when the page has no such composer or button. A button that appears with the text is still used. */
    dom(options: DomPlanOptions): DomPlan | null;
    /** For the rest of this call, `dom` tries these selectors first, and takes these fields in place of its own. */
    prefer(parts: Pick<DomPlanOptions, "input" | "send">): void;
    validateDom(plan: unknown): { ok: boolean; errors: string[]; normalized: DomPlan | null };
    normalizeSelectors(value: unknown): string[];
  };
}

export interface Adapter {
  meta: AdapterMeta;
  transformRequest(ctx: RequestContext): RequestResult | null;
  extractResponse(ctx: ResponseContext): ResponseResult | null;
  decorateBubbles(ctx: BubblesContext): BubblesResult | null;
  continueConversation(ctx: ContinueContext): DomPlan | null;
}
