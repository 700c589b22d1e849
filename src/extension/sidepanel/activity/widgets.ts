import { useContext } from "react";
import { CATALOGUES, type Language } from "../../../core/i18n/catalogues.ts";
import "../../widgets/review/review.css";
import { useCatalogue as setCatalogue } from "../../widgets/strings.ts";
import { LanguageContext } from "../translate.ts";
import "./activity.css";

/** The panel shows a call with the very elements that a card uses. This gives them its language. */
export function useWidgetLanguage(): Language {
  const language = useContext(LanguageContext);
  setCatalogue(CATALOGUES[language]);
  return language;
}
