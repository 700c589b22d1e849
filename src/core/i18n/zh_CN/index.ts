import adapter from "./adapter.json" with { type: "json" };
import cards from "./cards.json" with { type: "json" };
import composer from "./composer.json" with { type: "json" };
import extension from "./extension.json" with { type: "json" };
import page from "./page.json" with { type: "json" };
import panel from "./panel.json" with { type: "json" };
import panelActivity from "./panel-activity.json" with { type: "json" };
import panelSite from "./panel-site.json" with { type: "json" };
import panelTools from "./panel-tools.json" with { type: "json" };
import repair from "./repair.json" with { type: "json" };
import selfCheck from "./self-check.json" with { type: "json" };
import servers from "./servers.json" with { type: "json" };
import settings from "./settings.json" with { type: "json" };
import setup from "./setup.json" with { type: "json" };
import workspace from "./workspace.json" with { type: "json" };

export default {
  ...adapter,
  ...cards,
  ...extension,
  ...page,
  ...panel,
  ...panelActivity,
  ...panelSite,
  ...panelTools,
  ...repair,
  ...selfCheck,
  ...servers,
  ...settings,
  ...setup,
  ...composer,
  ...workspace,
};
