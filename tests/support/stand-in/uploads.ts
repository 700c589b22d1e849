import type { ServerResponse } from "node:http";
import type { UploadWidget } from "./types.ts";

export const NAME = `<span data-slot="name"></span>`;
export const REMOVE = `<span role="button" data-slot="remove" aria-label="Remove file">×</span>`;

/** What the facts leave open is filled in here: a preview with a name and a button, and words for a failure. */
export function uploadWidget(widget: Partial<UploadWidget>): UploadWidget {
  return {
    tray: `<div data-slot="tray"></div>`,
    inputs: "",
    busy: `<div>${NAME}${REMOVE}</div>`,
    ready: `<div>${NAME}${REMOVE}</div>`,
    failed: `<div>${NAME} <span>Upload failed</span>${REMOVE}</div>`,
    ...widget,
  };
}

export interface UploadedFile {
  name: string;
  type: string;
  bytes: Buffer;
}

/** The server's side. Each upload takes the next entry of `script`, and one without an entry succeeds at once. */
export function uploadServer() {
  const held: (() => void)[] = [];
  const uploads = {
    script: [] as ("slow" | "fail")[],
    /** Every attempt, whatever became of it. */
    started: [] as UploadedFile[],
    /** Ends the slow ones. */
    finish() {
      for (const release of held.splice(0)) release();
    },
    async handle(query: URLSearchParams, bytes: Buffer, response: ServerResponse) {
      const id = uploads.started.push({ name: query.get("name")!, type: query.get("type")!, bytes }) - 1;
      const step = uploads.script.shift();
      if (step === "slow") await new Promise<void>((release) => held.push(release));
      response.writeHead(step === "fail" ? 500 : 200).end(String(id));
    },
  };
  return uploads;
}
