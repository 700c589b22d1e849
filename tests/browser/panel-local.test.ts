import { existsSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { BROWSERS, buildBackup } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { official, openGateway, probe } from "../support/gateway.ts";
import { makeHome } from "../support/home.ts";
import { inspector } from "../support/looks.ts";
import { openSidePanel } from "../support/panel.ts";
import { findWelcome, setUp, startAsUser } from "../support/user.ts";

const FAILING =
  'require("fs").writeFileSync("ran", ""); console.error("API_URL is not set"); process.exit(1);';

// The browsers differ only in how they start the host, which setup.test.ts covers in both.
describe.runIf(BROWSERS.includes("chrome") && process.platform !== "win32")(
  "the panel and the companion",
  () => {
    test("add what is on this computer with no JSON, and keep the user's choices through a crash", {
      timeout: 400_000,
    }, async () => {
      const home = makeHome({
        "projects/bakery/todo.md": "Order flour.",
        ".claude/skills/invite/SKILL.md":
          "---\nname: invite\ndescription: Writes invitations.\n---\nBe brief.",
        "failing.cjs": FAILING,
      });
      onTestFinished(home.remove);
      const files = { ...official("filesystem", home.at("projects")), env: { FILES_KEY: "<YOUR_KEY>" } };
      home.write(".cursor/mcp.json", JSON.stringify({ mcpServers: { files, unpicked: probe() } }));

      // Before the setup there is a command to run, and no error.
      await setUp(home, "extension");
      const session = await startAsUser(home, "chrome");
      const welcome = await findWelcome(session);
      await welcome.sees("setup-command", /^chat-plus setup$/);
      expect(await welcome.page.$$('[role="alert"], .callout')).toEqual([]);
      await (await inspector(session, welcome, "before"))("welcome");
      await setUp(home, "setup");
      await welcome.click("welcome-add-folder");
      await welcome.click("path-entry=projects");
      await welcome.click("path-entry=bakery");
      await welcome.click("path-add");
      await welcome.has("server=workspace", "data-state", "connected");
      await welcome.page.close();

      const panel = await openSidePanel(session, "/tools", 240);
      const inspect = await inspector(session, panel, "local");
      await panel.click("add-servers");
      await inspect("add", "add-skills");
      await panel.click("add-skills");
      await panel.fill("path-text", "~/projects");
      await panel.click("path-add");
      await panel.sees("form-error", "No skill was found");
      await inspect("skills", "skills-found");
      await panel.click("skills-found");
      await panel.click("path-add");
      await panel.has("server=skills", "data-state", "connected");

      await panel.click("add-servers");
      await panel.fill("paste-text", "node ~/failing.cjs");
      await panel.sees("command-line", /^node .*failing\.cjs/);
      await inspect("command");
      expect(existsSync(home.at("ran"))).toBe(false);
      await panel.click("paste-add");
      await panel.sees("server=failing server-cause", "API_URL is not set");
      expect(existsSync(home.at("ran"))).toBe(true);

      await panel.click("add-servers");
      await panel.click("add-apps");
      await panel.click("app-server=files input");
      await inspect("apps");
      await panel.click("apps-next");
      await panel.has("found-command", "data-name", "files");
      await panel.fill("placeholder", "a-key");
      await inspect("apps-review");
      await panel.click("paste-add");
      await panel.has("server=files", "data-state", "connected");

      await inspect("tools");
      await panel.has("server", "data-name", "workspace", "skills", "failing", "files");

      // A new gateway has another port and token.
      await panel.click("server=skills server-switch");
      await panel.has("server=skills", "data-state", "off");
      const links = await panel.read("server-open", "href");
      const [crashed] = home.gateways();
      process.kill(crashed!, "SIGKILL");
      await expect.poll(() => home.gateways().filter((pid) => pid !== crashed)).toHaveLength(1);
      await panel.has("server-open", "href", ...links);
      await panel.has("server=skills", "data-state", "off");

      const sites = { "127.0.0.1": { script: playgroundAdapter } };
      await session.importBackup(buildBackup({ sites, servers: [], delaySeconds: 0 }));
      const chat = await openChat(session, {
        answers: [block('return await tools.workspace.read({ path: "todo.md" });')],
      });
      await chat.send("What is to do?");
      expect((await chat.waitForAnswers(2))[1]).toContain("Order flour.");

      // A server that is down counts in neither place.
      await panel.go("tools");
      await panel.click("server=files server-open");
      await panel.sees("server-place", "server-filesystem");
      await inspect("server");
      await panel.click("server-remove");
      await panel.click("confirm");
      await expect
        .poll(() => home.processes().filter(({ line }) => line.includes("server-filesystem")))
        .toEqual([]);
      const manual = await openGateway({ servers: { one: probe(), two: probe() } });
      await panel.click("add-servers");
      await panel.fill("paste-text", manual.pairingLink);
      await panel.click("paste-add");
      for (const name of ["one", "two"]) await panel.has(`server=${name}`, "data-state", "connected");
      await manual.close();
      for (const name of ["one", "two"]) {
        await panel.click(`server=${name} server-open`);
        await panel.click("server-test");
        await panel.has("server", "data-state", "failed");
        await panel.click("back");
      }
      await panel.sees("gateway-notice", /one, two/);
      await panel.lacks("server=one server-cause");
      await inspect("gateway-down");

      await panel.go("presets");
      await chat.page.bringToFront();
      await chat.clickInPill("pill");
      await chat.clickInPill("open-panel");
      const sidePanels = () =>
        panel.page.evaluate(() =>
          (globalThis as any).chrome.runtime.getContexts({ contextTypes: ["SIDE_PANEL"] }),
        );
      await expect.poll(sidePanels).toHaveLength(1);
      await panel.find("view-tools");
      await panel.go("orchestration");
      const { tools } = (await chat.pill())!;
      await panel.sees("tab-status", new RegExp(`^${tools} tools$`));
      await panel.sees("view-orchestration", `Tools in this tab (${tools})`);

      await setUp(home, "setup", "--remove");
      await panel.go("tools");
      await panel.sees("gateway-notice", /need the companion.*workspace, failing/s);
      await panel.lacks("server=failing server-cause");
      await inspect("removed");
    });
  },
);
