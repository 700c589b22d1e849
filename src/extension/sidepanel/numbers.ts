import type * as z from "zod";
import { type Notice, notice } from "../../core/i18n/notice.ts";

/** NFKC turns the full-width digits of a Chinese keyboard into plain ones. */
export function readNumber(text: string): number {
  return text.trim() === "" ? Number.NaN : Number(text.normalize("NFKC"));
}

/** Says what the schema accepts, so that a form and the stored format cannot disagree. */
export function rangeNotice(schema: z.ZodNumber): Notice {
  const least = schema.minValue ?? 0;
  const most = schema.maxValue ?? Number.MAX_SAFE_INTEGER;
  if (most >= Number.MAX_SAFE_INTEGER) return notice("panelWholeNumberFrom", least);
  if (!schema.safeParse(least).success) return notice("panelNumberAbove", least, most);
  return notice(schema.format === "safeint" ? "panelWholeNumberBetween" : "panelNumberBetween", least, most);
}
