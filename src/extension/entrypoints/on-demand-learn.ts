import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { Lesson } from "../content/learn/lesson.ts";
import { judgeFrames, judgePress } from "../content/learn/misfits.ts";
import { offerScript } from "../content/on-demand.ts";
import { PageAnswers } from "../content/traffic/page-answers.ts";

export default defineUnlistedScript({
  globalName: false,
  main: () => offerScript("learn", { Lesson, PageAnswers, judgePress, judgeFrames }),
});
