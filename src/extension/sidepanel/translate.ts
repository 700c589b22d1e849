import { createContext, useContext } from "react";
import { type Language, translate } from "../../core/i18n/catalogues.ts";
import { type MessageKey, type Notice, notice } from "../../core/i18n/notice.ts";

export type Translate = (message: MessageKey | Notice, ...args: (string | number)[]) => string;

export const LanguageContext = createContext<Language>("en");

export function languageTag(language: Language): string {
  return language.replace("_", "-");
}

export function useLocale(): string {
  return languageTag(useContext(LanguageContext));
}

function translatorFor(language: Language): Translate {
  const numbers = new Intl.NumberFormat(languageTag(language));
  return (message, ...args) => {
    const texts = args.map((arg) => (typeof arg === "number" ? numbers.format(arg) : arg));
    return translate(typeof message === "string" ? notice(message, ...texts) : message, language);
  };
}

const TRANSLATORS: Record<Language, Translate> = { en: translatorFor("en"), zh_CN: translatorFor("zh_CN") };

export function useTranslate(): Translate {
  return TRANSLATORS[useContext(LanguageContext)];
}

export function toolCount(t: Translate, count: number): string {
  return count === 1 ? t("panelOneTool") : t("panelManyTools", count);
}

export function duration(t: Translate, ms: number): string {
  return ms < 1000 ? t("panelMilliseconds", ms) : t("panelSeconds", Math.round(ms / 100) / 10);
}
