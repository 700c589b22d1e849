import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { Delivery } from "../content/composer/attach/delivery.ts";
import { offerScript } from "../content/on-demand.ts";

export default defineUnlistedScript({ globalName: false, main: () => offerScript("attach", { Delivery }) });
