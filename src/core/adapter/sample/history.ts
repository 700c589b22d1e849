import { requestRows } from "../guest/requests.ts";
import { keyOf, type Row } from "../guest/rows.ts";

/** A list of turns as the AI SDK and OpenAI take it may have an `id` too, so that name says nothing. */
const SERVER_SIDE = /^(?:(?:chat|conversation|thread|parent|previous|section|bot)\w*id|action)$/i;

function speaker({ own }: Row): string | undefined {
  const role = Object.entries(own).find(([path]) => /^(?:role|sender|author|from)$/i.test(keyOf(path)));
  return role?.[0].includes("*") ? String(role[1]) : undefined;
}

/**
 * Whether a request resends the conversation. In a first turn there is nothing to resend, but a list of turns
 * with no id of a conversation on the server is `likely` to grow.
 */
export function resendsHistory(body: string): "certain" | "likely" | null {
  const rows = requestRows("json", "", body);
  const speakers = rows.flatMap((row) => speaker(row) ?? []);
  if (speakers.some((name) => /^(?:assistant|ai|bot|model)$/i.test(name))) return "certain";
  const isKept = rows.some(({ own }) => Object.keys(own).some((path) => SERVER_SIDE.test(keyOf(path))));
  return speakers.length > 0 && !isKept ? "likely" : null;
}
