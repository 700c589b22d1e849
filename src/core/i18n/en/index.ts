import adapter from "./adapter.json" with { type: "json" };
import extension from "./extension.json" with { type: "json" };
import page from "./page.json" with { type: "json" };
import panel from "./panel.json" with { type: "json" };
import repair from "./repair.json" with { type: "json" };
import servers from "./servers.json" with { type: "json" };
import settings from "./settings.json" with { type: "json" };

export default { ...adapter, ...extension, ...page, ...panel, ...repair, ...servers, ...settings };
