import type { AttachPlan } from "../../../../core/adapter/contract.ts";
import { accepts } from "../../../../core/attachments/accept.ts";
import type { FileFate } from "../../../../core/attachments/fates.ts";
import type { Attachment } from "../../../../core/code-mode/types.ts";
import { fromBase64 } from "../../../../core/lib/base64.ts";
import { fitImage } from "./images.ts";

/** `file` is what the page is to get. It is absent where `fate` is a refusal. */
export interface PreparedFile extends FileFate {
  file?: File;
}

async function prepareFile({ name, mimeType, data }: Attachment, plan: AttachPlan): Promise<PreparedFile> {
  const { accept, maxBytes = Number.POSITIVE_INFINITY } = plan;
  const file = new File([fromBase64(data)], name, { type: mimeType });
  const isAccepted = accepts(accept, file);
  if (isAccepted && file.size <= maxBytes) return { name, fate: "attached", file };
  const fitted = await fitImage(file, accept, maxBytes);
  return fitted
    ? { name, fate: "attached", ...fitted }
    : { name, fate: isAccepted ? "too-large" : "wrong-type" };
}

/** Holds each file against the plan's limits. A file that fits keeps its bytes. */
export async function prepareFiles(attachments: Attachment[], plan: AttachPlan): Promise<PreparedFile[]> {
  const prepared: PreparedFile[] = [];
  for (const attachment of attachments) {
    const { name } = attachment;
    const isFull = prepared.filter(({ file }) => file).length >= (plan.maxFiles ?? Number.POSITIVE_INFINITY);
    prepared.push(
      isFull
        ? { name, fate: "too-many" }
        : await prepareFile(attachment, plan).catch((): PreparedFile => ({ name, fate: "failed" })),
    );
  }
  return prepared;
}
