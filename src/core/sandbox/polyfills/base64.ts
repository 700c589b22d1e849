import atob from "core-js-pure/stable/atob.js";
import btoa from "core-js-pure/stable/btoa.js";

Object.assign(globalThis, { atob, btoa });
