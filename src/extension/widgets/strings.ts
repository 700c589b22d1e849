import { fillTemplate, type MessageKey, type Notice } from "../../core/i18n/notice.ts";
import { sharedAs } from "./shared-as.ts";

const catalogue = sharedAs<{ messages: Record<string, string> }>("catalogue", { messages: {} });

/** The background sends the catalogue, since the user may have chosen another language than the browser's. */
export function useCatalogue(messages: Record<string, string>): void {
  catalogue.messages = messages;
}

export function t(key: MessageKey, ...args: (string | number)[]): string {
  return fillTemplate(catalogue.messages[key] ?? key, args);
}

export function say({ key, args }: Notice): string {
  return t(key, ...args);
}
