import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { ChatStore } from "./store.ts";

const store = new ChatStore();
addEventListener("popstate", () => store.followLocation());
store.followLocation();

const app = document.getElementById("app");
if (app) createRoot(app).render(<App store={store} />);
