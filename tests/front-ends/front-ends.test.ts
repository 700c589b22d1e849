import { describe, test } from "vitest";
import { BROWSERS, useSession } from "../support/browser.ts";
import { DEEP_CHAT } from "../support/front-ends/deep-chat.ts";
import { learnFromNothing, useWorkshop } from "../support/front-ends/lessons.ts";
import { WIDGET } from "../support/front-ends/widget.ts";
import { ASSISTANT_UI } from "./assistant-ui.ts";
import { WEB_CHAT } from "./web-chat.ts";

const FRONT_ENDS = [...Object.values(DEEP_CHAT), ASSISTANT_UI, ...WEB_CHAT, ...Object.values(WIDGET)];

const tools = await useWorkshop();

describe(`learned from nothing, in ${BROWSERS[0]}`, () => {
  const session = useSession(BROWSERS[0]!);
  for (const frontEnd of FRONT_ENDS)
    test(frontEnd.name, async () => {
      await learnFromNothing(session, frontEnd, tools);
    });
});
