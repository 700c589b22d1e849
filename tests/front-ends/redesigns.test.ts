import { describe, test } from "vitest";
import { BROWSERS, useSession } from "../support/browser.ts";
import { repairRedesign, savedScript, useWorkshop } from "../support/front-ends/lessons.ts";
import { openSidePanel } from "../support/panel.ts";
import { SITES, STAND_INS } from "../support/stand-in/catalogue.ts";

const tools = await useWorkshop();

describe(`repaired after a redesign, in ${BROWSERS[0]}`, () => {
  const session = useSession(BROWSERS[0]!);
  for (const site of SITES)
    test(site.id, async ({ annotate }) => {
      const row = STAND_INS.find((each) => each.site === site)!;
      const { messages } = await repairRedesign(session, row, tools);
      const script = await savedScript(await openSidePanel(session, "/site"), row.standIn.host);
      await annotate(
        `${messages} messages, through the ${script!.includes("chat-plus:page") ? "page" : "traffic"}`,
      );
    });
});
