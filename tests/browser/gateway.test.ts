import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { startCli } from "../support/cli.ts";
import { official, scratch } from "../support/gateway.ts";
import { drivePanel } from "../support/panel.ts";

const DESCRIPTION = "Writes meeting invitations. Use whenever the user wants to invite someone.";
const SKILL = `---\nname: invitations\ndescription: ${DESCRIPTION}\n---\nStart each invitation with “诚邀”.\n`;

/** Runs the command as a user does, and gives the link that it prints. */
function startGatewayCommand(home: string) {
  mkdirSync(join(home, "notes"));
  const config = {
    globalShortcut: "",
    mcpServers: {
      files: official("filesystem", join(home, "notes")),
      broken: {
        command: process.execPath,
        args: ["-e", "console.error('API_URL is not set'); process.exit(1)"],
      },
    },
  };
  writeFileSync(join(home, "claude_desktop_config.json"), JSON.stringify(config, null, 2));
  const flags = [
    "--config",
    "claude_desktop_config.json",
    "--skills",
    "skills",
    "--skills",
    packagePath("skills"),
  ];
  const env = { XDG_CONFIG_HOME: home, CHAT_PLUS_TOKEN: undefined };
  const cli = startCli(["gateway", ...flags, "--port", "0"], { cwd: home, env });
  onTestFinished(async () => void (await cli.stop()));
  return cli.waitFor(/^http:\S+\/pair#\S+(?=\n)/m);
}

describe.each(ONE_BROWSER)("chat-plus gateway in %s", (kind) => {
  const session = useSession(kind);

  test("its link, pasted into Tools, lets a conversation follow a skill and write a file after approval", async () => {
    const home = scratch({ "skills/invitations/SKILL.md": SKILL });
    const link = await startGatewayCommand(home);
    await session.importBackup(
      buildBackup({ sites: { "127.0.0.1": { script: playgroundAdapter } }, servers: [], delaySeconds: 0 }),
    );

    const opened = await session.newPage(link);
    expect(await opened.$eval("h1", (heading) => heading.textContent)).toContain("Paste this link");
    await session.screenshot(opened, "gateway-link");

    const panel = drivePanel(await session.openPanel("/tools"));
    await panel.click("add-servers");
    await panel.fill("paste-text", opened.url());
    await panel.click("paste-add");
    await expect.poll(() => panel.read("server", "data-name")).toEqual(["files", "broken", "skills"]);
    await expect.poll(() => panel.read("server", "data-state")).toEqual(["connected", "failed", "connected"]);
    expect(await panel.read("server-cause", "textContent")).toEqual([
      expect.stringContaining("API_URL is not set"),
    ]);
    await session.screenshot(panel.page, "gateway-paired");

    const file = join(home, "notes/invitation.txt");
    const chat = await openChat(session, {
      answers: [
        block("return await tools.skills.invitations();"),
        (messages) => {
          const opening = /Start each invitation with “(.+?)”/.exec(messages.at(-1)!.content)?.[1];
          return block(`const args = ["convert", "2025-03-14 09:00", "America/New_York", "Asia/Shanghai"];
const { data } = await tools.skills.run_time_zones({ script: "scripts/zones.mjs", args });
return await tools.files.write_file({ path: ${JSON.stringify(file)}, content: "${opening} " + data[0][1].time });`);
        },
      ],
    });
    await chat.send("Invite Li to our 9 o'clock call.");

    for (const argument of ["script", "path"]) {
      const approval = () =>
        chat.page.$eval('chat-plus-card[data-state="approval"]', (card) => card.shadowRoot!.textContent);
      await expect.poll(approval).toContain(`"${argument}":`);
      expect(existsSync(file)).toBe(false);
      await session.screenshot(chat.page, `gateway-approve-${argument}`);
      await chat.clickInCard("allow-once");
    }

    const [instructions, , result] = await chat.waitForAnswers(3);
    expect(instructions).toContain(`tools.skills.invitations({file?}) ${DESCRIPTION}`);
    expect(instructions).not.toContain("诚邀");
    expect(result).toContain("Code Mode result: ok");
    expect(readFileSync(file, "utf8")).toBe("诚邀 2025-03-14 21:00");
  });
});
