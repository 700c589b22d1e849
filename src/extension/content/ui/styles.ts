import reviewCss from "../../widgets/review/review.css?inline";
import sharedCss from "./shared.css?inline";

/** What both a card and the pill's sheet need to show calls. */
export const CALL_STYLES = sharedCss + reviewCss;
