import { startPanel } from "../../sidepanel/start.tsx";

startPanel();
