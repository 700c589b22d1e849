import { own } from "../lib/own.ts";
import type { Attachment } from "./types.ts";

/** Where the subtype is not the extension. The first is the one to add. */
const EXTENSIONS: Record<string, string[]> = {
  jpeg: ["jpg", "jpeg"],
  mpeg: ["mp3", "mpeg", "mpg"],
  plain: ["txt"],
  markdown: ["md"],
  gzip: ["gz", "tgz"],
  msword: ["doc"],
  "octet-stream": ["bin"],
  "vnd.ms-excel": ["xls"],
  "vnd.openxmlformats-officedocument.wordprocessingml.document": ["docx"],
  "vnd.openxmlformats-officedocument.spreadsheetml.sheet": ["xlsx"],
  "vnd.openxmlformats-officedocument.presentationml.presentation": ["pptx"],
};

function lastSegment(uri: string): string {
  const segment =
    uri
      .split(/[?#]/, 1)[0]
      ?.split(/[/\\:]/)
      .at(-1) ?? "";
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** The name, with a number if another file has it. Adds it to `taken`. */
export function uniqueName(name: string, taken: Set<string>): string {
  let unique = name;
  for (let count = 2; taken.has(unique); count++) unique = name.replace(/(?=\.[^.]*$)/, `-${count}`);
  taken.add(unique);
  return unique;
}

/** Safe to save and to upload. Sites go by the extension, so an image's always fits its type. */
export function fileName({ name, mimeType }: Attachment): string {
  const [, kind = "", subtype = ""] = /^(\w+)\/(?:x-)?([\w.-]+)/.exec(mimeType.toLowerCase()) ?? [];
  const extensions = own(EXTENSIONS, subtype) ?? [/^\w{1,5}$/.test(subtype) ? subtype : "bin"];
  const isMedia = kind === "image" || kind === "audio";
  const given = [...lastSegment(name).replace(/[^\p{L}\p{M}\p{N}_. -]/gu, "_")].slice(-80).join("");
  const stem = given.replace(/^[. ]+|[. ]+$/g, "") || (isMedia ? kind : "file");
  const extension = /\.([a-z]\w{0,7})$/i.exec(stem)?.[1]?.toLowerCase();
  return extension && (!isMedia || extensions.includes(extension)) ? stem : `${stem}.${extensions[0]}`;
}
