import en from "./en/index.ts";
import { fillTemplate, type MessageKey, type Notice } from "./notice.ts";
import zh_CN from "./zh_CN/index.ts";

export type Language = "en" | "zh_CN";

export const CATALOGUES: Record<Language, Record<MessageKey, string>> = { en, zh_CN };

export function resolveLanguage(setting: Language | "system", browserLanguage: string): Language {
  if (setting !== "system") return setting;
  return browserLanguage.toLowerCase().startsWith("zh") ? "zh_CN" : "en";
}

/** The model and the command line always get English. */
export function translate({ key, args }: Notice, language: Language = "en"): string {
  return fillTemplate(CATALOGUES[language][key], args);
}
