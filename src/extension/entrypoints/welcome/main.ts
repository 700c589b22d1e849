import { startPanel } from "../../sidepanel/start.tsx";
import { WelcomePage } from "../../sidepanel/welcome/page.tsx";

startPanel(WelcomePage);
